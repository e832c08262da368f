import type { SessionSpec } from './connection';
import type { KeyspaceSummary, TableDescription, TableSummary } from './schema';

export interface SchemaRequests {
  'schema/keyspaces': { params: { session: SessionSpec; refresh?: boolean }; result: KeyspaceSummary[] };
  'schema/tables': { params: { session: SessionSpec; keyspace: string }; result: TableSummary[] };
  'schema/table': { params: { session: SessionSpec; keyspace: string; table: string }; result: TableDescription };
  /** Checks text that a user typed for a column, and gives it as a SQL literal for INSERT, or fails with the cause. */
  'value/literal': {
    params: { session: SessionSpec; keyspace: string; table: string; column: string; text: string };
    result: string;
  };
}
