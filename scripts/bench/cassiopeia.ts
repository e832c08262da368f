import { join } from 'node:path';
import { EngineClient } from '../../src/client/engine-client';
import type { Connection } from '../../src/protocol/connection';
import type { Stats } from '../../src/protocol/results';
import { checkAnswer } from './answers';
import type { Contender } from './bench';

export interface Cassiopeia extends Contender {
  run(text: string, options?: RunOptions): Promise<{ rows: unknown[][]; stats: Stats }>;
}

interface RunOptions {
  readonly settings?: Record<string, string>;
  readonly firstRows?: number;
}

/** The built engine in a process of its own, as the editor runs it. */
export function openCassiopeia(connection: Connection, settings?: Record<string, string>): Cassiopeia {
  const engine = new EngineClient({ enginePath: join(__dirname, '../../dist/engine.js') });
  const session = { id: 'bench', connection, settings };

  const run: Cassiopeia['run'] = async (text, options) => {
    const { resultId, rowCount, stats } = await engine.request('statement/run', {
      session,
      text,
      dialect: 'sql',
      ...options,
    });
    if (resultId === undefined) return { rows: [], stats };
    const { rows } = await engine.request('result/rows', { resultId, offset: 0, count: rowCount, format: 'json' });
    await engine.request('result/close', { resultId });
    return { rows: rows.map((row) => row.map((cell) => JSON.parse(cell ?? 'null'))), stats };
  };

  return {
    name: 'Cassiopeia',
    run,
    waysToRun: (workload) => ({ '': async () => checkAnswer((await run(workload.sql)).rows, workload) }),
    close: () => engine.close(),
  };
}
