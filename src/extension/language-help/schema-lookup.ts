import type { SessionSpec } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';
import type { KeyspaceSummary, TableDescription, TableSummary } from '../../protocol/schema';
import type { NameAtCursor, TableReference } from './names-in-statement';

/** An exact match wins, and else one in another case. */
export function named<T extends { name: string }>(candidates: readonly T[], name: string): T | undefined {
  const lower = name.toLowerCase();
  return candidates.find((each) => each.name === name) ?? candidates.find((each) => each.name.toLowerCase() === lower);
}

/** Finds in a connection's schema what a statement names. The engine keeps the schema, so this is quick. */
export class SchemaLookup {
  constructor(
    private readonly engine: EngineApi,
    private readonly session: SessionSpec,
  ) {}

  keyspaces(): Promise<KeyspaceSummary[]> {
    return this.engine.request('schema/keyspaces', { session: this.session });
  }

  async tables(keyspaceName = this.session.keyspace): Promise<TableSummary[]> {
    const keyspace = keyspaceName === undefined ? undefined : named(await this.keyspaces(), keyspaceName)?.name;
    if (keyspace === undefined) return [];
    return this.engine.request('schema/tables', { session: this.session, keyspace });
  }

  async table({ keyspace, table }: TableReference): Promise<TableDescription | undefined> {
    const found = named(await this.tables(keyspace), table);
    const { session } = this;
    return found && this.engine.request('schema/table', { session, keyspace: found.keyspace, table: found.name });
  }

  /** The tables whose columns the name can mean. */
  async tablesInScope({ tables, qualifier }: NameAtCursor): Promise<TableDescription[]> {
    const meant = tables.filter(
      ({ alias, table }) => !qualifier || (alias ?? table).toLowerCase() === qualifier.toLowerCase(),
    );
    const described = await Promise.all(meant.map((reference) => this.table(reference)));
    return described.filter((table) => table !== undefined);
  }
}
