import * as vscode from 'vscode';
import { CQL_RESERVED, SQL_CLAUSE_WORDS, SQL_EXPRESSION_WORDS } from '../../language/keywords';
import { cqlName, sqlName } from '../../language/quoting';
import type { Dialect } from '../../protocol/results';
import type { FunctionDescription } from '../../protocol/schema';
import { describeColumn } from '../explorer/nodes';
import { shownKeyspaces } from '../explorer/schema-tree';
import type { NameAtCursor } from './names-in-statement';
import type { SchemaLookup } from './schema-lookup';

const { Field, Function, Interface, Keyword, Module, Struct, TypeParameter, Variable } = vscode.CompletionItemKind;

const KEYWORDS = {
  sql: [
    ...SQL_CLAUSE_WORDS,
    ...SQL_EXPRESSION_WORDS,
    ...'ANALYZE CACHE CREATE DELETE DESCRIBE DROP EXPLAIN INSERT OVER PARTITION REPLACE SHOW TEMPORARY'.split(' '),
    ...'TRUNCATE UNCACHE UPDATE USE VIEW'.split(' '),
  ],
  cql: [
    ...CQL_RESERVED,
    ...'AS CLUSTERING CONTAINS DISTINCT EXISTS FILTERING GROUP JSON KEY STATIC TIMESTAMP TTL TYPE VALUES'.split(' '),
  ],
};
const CQL_TYPES = (
  'ascii bigint blob boolean counter date decimal double duration float frozen inet int list map set smallint text ' +
  'time timestamp timeuuid tinyint tuple uuid varint vector'
).split(' ');

export function wordCompletions(
  { place, qualifier }: NameAtCursor,
  dialect: Dialect,
  functions: readonly FunctionDescription[],
): vscode.CompletionItem[] {
  if (place !== 'column' || qualifier !== undefined) return [];
  return [
    ...KEYWORDS[dialect].map((label) => ({ label, kind: Keyword, sortText: `2${label}` })),
    ...(dialect === 'cql' ? CQL_TYPES : []).map((label) => ({ label, kind: TypeParameter, sortText: `2${label}` })),
    ...functions.map(({ name, signature, summary }) => ({
      label: { label: name, detail: signature.startsWith(name) ? signature.slice(name.length) : undefined },
      kind: Function,
      documentation: new vscode.MarkdownString(summary),
      insertText: new vscode.SnippetString(signature === `${name}()` ? signature : `${name}($0)`),
      command: { title: 'Show Parameters', command: 'editor.action.triggerParameterHints' },
      sortText: `3${name}`,
    })),
  ];
}

export async function nameCompletions(
  at: NameAtCursor,
  dialect: Dialect,
  schema: SchemaLookup,
): Promise<vscode.CompletionItem[]> {
  const typedInQuotes = at.end - at.start > at.name.length;
  const quote = dialect === 'sql' ? '`' : '"';
  const quoted = (path: string[]): string => quote + path.join('.') + quote;
  const item = (path: string[], kind: vscode.CompletionItemKind, description: string): vscode.CompletionItem => {
    const insertText = path.map(dialect === 'sql' ? sqlName : cqlName).join('.');
    const label = path.join('.');
    return {
      label: { label, description },
      kind,
      insertText,
      filterText: typedInQuotes ? quoted(path) : label,
      sortText: `${path.length - 1}${label}`,
    };
  };
  const unqualified = at.qualifier === undefined;
  if (at.place === 'column') {
    const relations = await schema.relationsInScope(at);
    const owner = (name: string): string => (relations.length > 1 ? `${name}: ` : '');
    return [
      ...relations.flatMap(({ name, columns }) =>
        columns.map((column) => item([column.name], Field, owner(name) + describeColumn(column))),
      ),
      ...at.tables.flatMap(({ alias, table }) => (alias && unqualified ? [item([alias], Variable, table)] : [])),
    ];
  }
  const keyspaces = unqualified ? shownKeyspaces(await schema.keyspaces()) : [];
  const items = keyspaces.map(({ name }) => item([name], Module, 'keyspace'));
  if (at.place === 'keyspace') return items;
  const tables = (await schema.tables(at.qualifier)).map(({ name, keyspace }) => item([name], Struct, keyspace));
  if (!unqualified) return tables;
  const shown = new Set(keyspaces.map(({ name }) => name));
  const elsewhere = (await schema.tablesElsewhere()).filter(({ keyspace }) => shown.has(keyspace));
  return [
    ...items,
    ...tables,
    ...at.commonTables.map((name) => item([name], Interface, 'common table')),
    ...schema.views.map((name) => item([name], Interface, 'temporary view')),
    ...elsewhere.map(({ keyspace, name }) => item([keyspace, name], Struct, 'table')),
  ];
}
