import type { SessionSpec } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';

/** The nodes of the data centre that the session uses, whether they are up or not. */
export async function countNodes(engine: EngineApi, session: SessionSpec, dataCenter: string): Promise<number> {
  const text = 'SELECT data_center FROM system.peers';
  const { resultId, rowCount } = await engine.request('statement/run', { session, text, dialect: 'cql' });
  if (resultId === undefined) return 1;
  try {
    const { rows } = await engine.request('result/rows', { resultId, offset: 0, count: rowCount, format: 'display' });
    // The node that answers is not among its own peers.
    return 1 + rows.filter(([center]) => center === dataCenter).length;
  } finally {
    await engine.request('result/close', { resultId });
  }
}
