import type { ProxyRequest } from './requests';
import type { TextRows } from './results';

/** An `intercept` that lists one keyspace, with more tables than Cassandra could create in a test's time. */
export function listingTables(keyspace: string, tables: readonly string[]) {
  return ({ cql, pageSize, pagingState }: ProxyRequest): TextRows | undefined => {
    if (cql === 'SELECT keyspace_name FROM system_schema.keyspaces')
      return { columns: ['keyspace_name'], rows: [[keyspace]] };
    if (!/table_name FROM system_schema\.tables\b/.test(cql)) return undefined;
    const start = Number(pagingState ?? 0);
    const end = start + pageSize;
    return {
      columns: ['keyspace_name', 'table_name'],
      rows: tables.slice(start, end).map((table) => [keyspace, table]),
      pagingState: end < tables.length ? Buffer.from(String(end)) : undefined,
    };
  };
}
