import * as vscode from 'vscode';
import type { ColumnDescription, TableDescription } from '../../protocol/schema';
import { describeColumn } from '../explorer/nodes';
import type { NameAtCursor } from './names-in-statement';
import { named, type SchemaLookup } from './schema-lookup';

function card({ keyspace, name }: TableDescription, columns: readonly ColumnDescription[]): vscode.MarkdownString {
  const width = Math.max(...columns.map((column) => column.name.length));
  const lines = columns.map((column) => `  ${column.name.padEnd(width)}  ${describeColumn(column)}`);
  return new vscode.MarkdownString().appendCodeblock([`${keyspace}.${name}`, ...lines].join('\n'), 'text');
}

/** A table with all its columns, or a column with its type and its part in the key. */
export async function describeName(at: NameAtCursor, schema: SchemaLookup): Promise<vscode.MarkdownString[]> {
  if (at.place === 'table') {
    const table = await schema.table({ keyspace: at.qualifier, table: at.name });
    return table ? [card(table, table.columns)] : [];
  }
  return (await schema.tablesInScope(at)).flatMap((table) => {
    const column = named(table.columns, at.name);
    return column ? [card(table, [column])] : [];
  });
}
