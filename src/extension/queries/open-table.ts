import { col, type Column, type DataFrame, Session } from '../../dataframe';
import { sqlName } from '../../language/quoting';
import type { ColumnDescription } from '../../protocol/schema';
import type { Connections } from '../connections/connections';
import type { TableNode } from '../explorer/nodes';

/** A table as the pickers need it: its columns, and a frame to build SQL on. */
export interface OpenTable {
  readonly columns: readonly ColumnDescription[];
  readonly frame: DataFrame;
}

/** A name from the schema is one name, whatever dots it holds. */
export const columnNamed = (name: string): Column => col(sqlName(name));

export async function tableFrame({ engine, sessions }: Connections, { profile, table }: TableNode): Promise<DataFrame> {
  return new Session(engine, await sessions.specFor(profile.name)).cassandraTable(table.keyspace, table.name);
}

export async function openTable({ engine, sessions }: Connections, node: TableNode): Promise<OpenTable> {
  const { keyspace, name: table } = node.table;
  const target = { session: await sessions.specFor(node.profile.name), keyspace, table };
  const session = new Session(engine, target.session);
  return {
    columns: (await engine.request('schema/table', target)).columns,
    frame: session.cassandraTable(keyspace, table),
  };
}
