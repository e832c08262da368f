import * as vscode from 'vscode';
import { CQL_RESERVED, SQL_CLAUSE_WORDS, SQL_EXPRESSION_WORDS } from '../../language/keywords';
import { cqlName, sqlName } from '../../language/quoting';
import type { Dialect } from '../../protocol/results';
import { describeColumn } from '../explorer/nodes';
import { shownKeyspaces } from '../explorer/schema-tree';
import type { NameAtCursor } from './names-in-statement';
import type { SchemaLookup } from './schema-lookup';

const { Field, Keyword, Module, Struct } = vscode.CompletionItemKind;

const KEYWORDS = {
  sql: [
    ...SQL_CLAUSE_WORDS,
    ...SQL_EXPRESSION_WORDS,
    ...'CACHE CREATE DELETE DESCRIBE EXPLAIN INSERT OVER PARTITION SHOW TEMPORARY UNCACHE UPDATE USE VIEW'.split(' '),
  ],
  cql: [...CQL_RESERVED, ...'CONTAINS DISTINCT EXISTS FILTERING JSON KEY STATIC TIMESTAMP TTL TYPE VALUES'.split(' ')],
};

export function keywordCompletions({ place, qualifier }: NameAtCursor, dialect: Dialect): vscode.CompletionItem[] {
  if (place !== 'column' || qualifier !== undefined) return [];
  return KEYWORDS[dialect].map((label) => ({ label, kind: Keyword, sortText: `1${label}` }));
}

export async function nameCompletions(
  at: NameAtCursor,
  dialect: Dialect,
  schema: SchemaLookup,
): Promise<vscode.CompletionItem[]> {
  const item = (name: string, kind: vscode.CompletionItemKind, description: string): vscode.CompletionItem => {
    const insertText = dialect === 'sql' ? sqlName(name) : cqlName(name);
    return { label: { label: name, description }, kind, insertText, filterText: insertText, sortText: `0${name}` };
  };
  if (at.place === 'column') {
    const tables = await schema.tablesInScope(at);
    const owner = (table: string): string => (tables.length > 1 ? `${table}: ` : '');
    return tables.flatMap((table) =>
      table.columns.map((column) => item(column.name, Field, owner(table.name) + describeColumn(column))),
    );
  }
  const keyspaces = at.qualifier === undefined ? shownKeyspaces(await schema.keyspaces()) : [];
  const tables = at.place === 'table' ? await schema.tables(at.qualifier) : [];
  return [
    ...keyspaces.map(({ name }) => item(name, Module, 'keyspace')),
    ...tables.map(({ name, keyspace }) => item(name, Struct, keyspace)),
  ];
}
