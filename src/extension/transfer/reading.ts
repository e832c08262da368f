import { randomUUID } from 'node:crypto';
import { sqlName } from '../../language/quoting';
import type { SessionSpec } from '../../protocol/connection';
import type { EngineApi, RequestOptions } from '../../protocol/engine-api';
import type { StatementRequest } from '../../protocol/requests';
import type { RowOrigin } from '../../protocol/transfer-requests';
import { BUDGET_SETTING } from '../running/full-scan-warning';
import { counted, requestUnits } from '../ui/figures';
import { withCancellableProgress } from '../ui/progress-notification';
import { confirm, refuse } from '../ui/prompts';
import type { RowSource } from './load';
import type { TransferContext } from './transfer-context';

interface Rows {
  readonly session: SessionSpec;
  readonly from: RowOrigin;
}

/** Lends the rows to a transfer, and releases whatever it had to open for them. */
export type Reading = <T>(options: RequestOptions, use: (rows: Rows) => Promise<T>) => Promise<T>;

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
export async function prepareReading(context: TransferContext, source: RowSource): Promise<Reading> {
  const { connection, from, onSpark } = source;
  const { engine, sessions } = context.connections;
  const session = await sessions.specFor(connection, onSpark);
  const asItIs: Reading = (_options, use) => use({ session, from });
  if (from.kind === 'result') {
    await confirmReadingOn(engine, from.resultId);
    return asItIs;
  }
  const statement = statementFor(session, from);
  const budget = await withCancellableProgress('Planning the read…', (signal) =>
    context.fullScanWarning.check(connection, statement, { signal }),
  );
  if (budget === undefined) return asItIs;

  // The budget is for this transfer alone, so it must not be set on the session that the user's files share.
  const settings = { [BUDGET_SETTING]: String(budget) };
  return async (options, use) => {
    if (from.kind === 'table') {
      const own = { ...session, id: randomUUID(), settings: { ...session.settings, ...settings } };
      return use({ session: own, from }).finally(() => engine.request('session/close', { sessionId: own.id }));
    }
    const outcome = await engine.request('statement/run', { ...statement, settings }, options);
    const resultId = outcome.resultId ?? refuse('This statement gives no rows.');
    return use({ session, from: { kind: 'result', resultId } }).finally(() =>
      engine.request('result/close', { resultId }),
    );
  };
}
