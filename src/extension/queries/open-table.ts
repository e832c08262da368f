import { col, type Column, type DataFrame, expr, Session } from '../../dataframe';
import { sqlName } from '../../language/quoting';
import type { ColumnDescription } from '../../protocol/schema';
import type { Connections } from '../connections/connections';
import type { TableNode } from '../explorer/nodes';

/** A table as the pickers need it: its columns, and ways to build and check SQL on it. */
export interface OpenTable {
  readonly columns: readonly ColumnDescription[];
  readonly frame: DataFrame;
  /** Checks typed text against a column's type, and gives it as a SQL literal. */
  literal(column: string, text: string): Promise<string>;
  insertSql(columns: readonly string[], literalRows: readonly (readonly string[])[]): string;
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
    literal: (column, text) => engine.request('value/literal', { ...target, column, text }),
    insertSql: (columns, literalRows) => {
      const rows = literalRows.map((row) =>
        Object.fromEntries(columns.map((name, index) => [name, expr(row[index] ?? '')])),
      );
      return session.createDataFrame(rows).write.cassandraFormat(table, keyspace).toSql();
    },
  };
}
