import { counted } from '../../language/counts';
import { sqlName } from '../../language/quoting';
import type { SessionSpec } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';
import type { StatementRequest } from '../../protocol/requests';
import type { RowOrigin, RowReading } from '../../protocol/transfer-requests';
import { budgetSettings } from '../running/full-scan-warning';
import { requestUnits } from '../ui/figures';
import { withCancellableProgress } from '../ui/progress-notification';
import { confirm } from '../ui/prompts';
import type { RowSource } from './load';
import type { TransferContext } from './transfer-context';

function statementFor(session: SessionSpec, from: Exclude<RowOrigin, { kind: 'result' }>): StatementRequest {
  if (from.kind === 'query') return { session, text: from.text, dialect: from.dialect };
  const names = from.keyspace === undefined ? [from.table] : [from.keyspace, from.table];
  return { session, text: `SELECT * FROM ${names.map(sqlName).join('.')}`, dialect: 'sql' };
}

/** A result's first rows are shown without a warning, so this may be where a full scan begins. */
async function confirmReadingOn(engine: EngineApi, resultId: string): Promise<void> {
  const firstRow = { resultId, offset: 0, count: 1, format: 'display' } as const;
  const { complete, rowCount, stats } = await engine.request('result/rows', firstRow);
  if (complete || stats.requestCharge === null) return;
  const detail =
    'Cosmos DB charges request units for every row, and the read shares them with your applications. ' +
    `The first ${counted(rowCount, 'row')} took ${requestUnits(stats.requestCharge)}.`;
  await confirm('This reads all the rest of the result.', detail, 'Read All Rows');
}

/** Asks whatever must be asked before the rows are read: a password, and on Cosmos DB about a full scan. */
export async function prepareReading(context: TransferContext, source: RowSource): Promise<RowReading> {
  const { connection, from, onSpark } = source;
  const { engine, sessions } = context.connections;
  const session = await sessions.specFor(connection, onSpark);

  if (from.kind === 'result') {
    await confirmReadingOn(engine, from.resultId);
    return { session, from };
  }
  const statement = statementFor(session, from);
  const budget = await withCancellableProgress('Planning the read…', (signal) =>
    context.fullScanWarning.check(connection, statement, { signal }),
  );
  return { session, from, settings: budgetSettings(budget) };
}
