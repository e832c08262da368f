import { sqlName } from '../../language/quoting';
import type { EngineApi } from '../../protocol/engine-api';
import type { Dialect } from '../../protocol/results';
import type { ColumnDescription, KeyspaceSummary, TableSummary } from '../../protocol/schema';
import type { Draft } from '../../protocol/schema-requests';
import type { NameAtCursor, TableReference } from './names-in-statement';

/** An exact match wins, and else one in another case. */
export function named<T extends { name: string }>(candidates: readonly T[], name: string): T | undefined {
  const lower = name.toLowerCase();
  return candidates.find((each) => each.name === name) ?? candidates.find((each) => each.name.toLowerCase() === lower);
}

/** A table, a view or a subquery. A computed column has its SQL type. */
export interface Relation {
  readonly name: string;
  readonly columns: readonly ColumnDescription[];
}

/** Finds in a connection's schema what a statement names. The engine keeps the schema, so this is quick. */
export class SchemaLookup {
  private constructor(
    private readonly engine: EngineApi,
    private readonly draft: Draft,
    private readonly keyspace: string | undefined,
    readonly views: readonly string[],
  ) {}

  /** `draft` holds the earlier statements, which may choose a keyspace and make views. */
  static async after(engine: EngineApi, draft: Draft, dialect: Dialect): Promise<SchemaLookup> {
    const { keyspace, views } = await engine.request('schema/scope', draft);
    return new SchemaLookup(engine, draft, keyspace, dialect === 'sql' ? views : []);
  }

  keyspaces(): Promise<KeyspaceSummary[]> {
    return this.engine.request('schema/keyspaces', { session: this.draft.session });
  }

  async tables(keyspaceName = this.keyspace): Promise<TableSummary[]> {
    const keyspace = keyspaceName === undefined ? undefined : named(await this.keyspaces(), keyspaceName)?.name;
    if (keyspace === undefined) return [];
    return this.engine.request('schema/tables', { session: this.draft.session, keyspace });
  }

  async tablesElsewhere(): Promise<TableSummary[]> {
    const tables = await this.engine.request('schema/allTables', { session: this.draft.session });
    return tables.filter(({ keyspace }) => keyspace !== this.keyspace);
  }

  async relation({ keyspace, table, query }: TableReference): Promise<Relation | undefined> {
    const isView = keyspace === undefined && this.views.some((view) => view.toLowerCase() === table.toLowerCase());
    if (query !== undefined || isView) return this.computed(table, query ?? `SELECT * FROM ${sqlName(table)}`);
    const found = named(await this.tables(keyspace), table);
    if (!found) return undefined;
    const target = { session: this.draft.session, keyspace: found.keyspace, table: found.name };
    return { ...(await this.engine.request('schema/table', target)), name: `${found.keyspace}.${found.name}` };
  }

  /** Those whose columns the name can mean. */
  async relationsInScope({ tables, qualifier }: NameAtCursor): Promise<Relation[]> {
    const meant = tables.filter(
      ({ alias, table }) => !qualifier || (alias ?? table).toLowerCase() === qualifier.toLowerCase(),
    );
    const described = await Promise.all(meant.map((reference) => this.relation(reference)));
    return described.filter((relation) => relation !== undefined);
  }

  private async computed(name: string, query: string): Promise<Relation | undefined> {
    // A subquery that is wrong has no columns to offer, and the other tables still do.
    const found = await this.engine.request('schema/columns', { ...this.draft, query }).catch(() => undefined);
    const columns = found?.map(({ name: column, type, origin }): ColumnDescription => ({
      name: column,
      cqlType: origin?.cqlType ?? type,
      role: origin?.role ?? 'regular',
    }));
    return columns && { name, columns };
  }
}
