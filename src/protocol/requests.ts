import type { Connection, ServerSummary, SessionSpec } from './connection';
import type { CellFormat, Dialect, RowWindow, StatementOutcome, StatementPreview } from './results';
import type { KeyspaceSummary, TableDescription, TableSummary } from './schema';

export interface StatementRequest {
  readonly session: SessionSpec;
  /** One statement. An error's span counts from the start of this text. */
  readonly text: string;
  readonly dialect: Dialect;
  /** Lets a row-by-row query pause once it has this many rows; `result/rows` reads on. Absent: read everything. */
  readonly firstRows?: number;
  /** Settings for this statement alone, as SET takes them. */
  readonly settings?: Readonly<Record<string, string>>;
}

export interface RowsRequest {
  readonly resultId: string;
  readonly offset: number;
  readonly count: number;
  readonly format: CellFormat;
}

/** Everything that the engine can be asked. Each request reports progress and can be cancelled. */
export interface EngineRequests {
  'connection/test': { params: { connection: Connection }; result: ServerSummary };
  'session/close': { params: { sessionId: string }; result: null };
  'schema/keyspaces': { params: { session: SessionSpec; refresh?: boolean }; result: KeyspaceSummary[] };
  'schema/tables': { params: { session: SessionSpec; keyspace: string }; result: TableSummary[] };
  'schema/table': { params: { session: SessionSpec; keyspace: string; table: string }; result: TableDescription };
  /** Checks text that a user typed for a column, and gives it as a SQL literal for INSERT, or fails with the cause. */
  'value/literal': {
    params: { session: SessionSpec; keyspace: string; table: string; column: string; text: string };
    result: string;
  };
  'statement/preview': { params: StatementRequest; result: StatementPreview };
  'statement/run': { params: StatementRequest; result: StatementOutcome };
  'result/rows': { params: RowsRequest; result: RowWindow };
  'result/close': { params: { resultId: string }; result: null };
}

export type EngineMethod = keyof EngineRequests;
export type ParamsOf<M extends EngineMethod> = EngineRequests[M]['params'];
export type ResultOf<M extends EngineMethod> = EngineRequests[M]['result'];
