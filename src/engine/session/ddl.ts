import { tokenize } from '../../language/lexer';
import { cqlName, cqlString } from '../../language/quoting';
import { CassiopeiaError } from '../../protocol/failure';
import type { ColumnDescription, IndexDescription, SchemaObject, UserTypeDescription } from '../../protocol/schema';
import type { Options, TableDefinition } from '../sources/definitions';
import type { RequestContext, Source } from '../sources/source';

const qualified = (keyspace: string, name: string): string => `${cqlName(keyspace)}.${cqlName(name)}`;
const names = (columns: readonly ColumnDescription[]): string => columns.map(({ name }) => cqlName(name)).join(', ');
const block = (lines: readonly string[]): string => `(\n  ${lines.join(',\n  ')}\n)`;
const withOptions = (options: Options): string => (options.length > 0 ? `\nWITH ${options.join('\n  AND ')}` : '');

function tableDdl(keyspace: string, { name, columns, options, view }: TableDefinition): string {
  const partition = columns.filter(({ role }) => role === 'partitionKey');
  const clustering = columns.filter(({ role }) => role === 'clustering');
  const keyParts = [partition.length > 1 ? `(${names(partition)})` : names(partition), names(clustering)];
  const key = `PRIMARY KEY (${keyParts.filter(Boolean).join(', ')})`;
  const order = clustering.map((column) => `${cqlName(column.name)} ${column.descending ? 'DESC' : 'ASC'}`);
  const rest = withOptions([...(order.length > 0 ? [`CLUSTERING ORDER BY (${order.join(', ')})`] : []), ...options]);
  if (view) {
    const select = `SELECT ${view.allColumns ? '*' : names(columns)}\nFROM ${qualified(keyspace, view.baseTable)}`;
    return `CREATE MATERIALIZED VIEW ${qualified(keyspace, name)} AS\n${select}\nWHERE ${view.where}\n${key}${rest}`;
  }
  const declared = columns.map(
    (column) => `${cqlName(column.name)} ${column.cqlType}${column.role === 'static' ? ' STATIC' : ''}`,
  );
  return `CREATE TABLE ${qualified(keyspace, name)} ${block([...declared, key])}${rest}`;
}

const typeDdl = (keyspace: string, { name, fields }: UserTypeDescription): string =>
  `CREATE TYPE ${qualified(keyspace, name)} ${block(fields.map((field) => `${cqlName(field.name)} ${field.cqlType}`))}`;

function indexDdl(keyspace: string, { name, table, target, className, options }: IndexDescription): string {
  const subject = `INDEX ${cqlName(name)} ON ${qualified(keyspace, table)} (${target})`;
  if (className === undefined) return `CREATE ${subject}`;
  const pairs = Object.entries(options).map(([key, value]) => `${cqlString(key)}: ${cqlString(value)}`);
  const rest = withOptions(pairs.length > 0 ? [`OPTIONS = {${pairs.join(', ')}}`] : []);
  return `CREATE CUSTOM ${subject} USING ${cqlString(className)}${rest}`;
}

/** The user types that the CQL types mention, each after those that it needs itself. */
function typesNeeded(cqlTypes: readonly string[], all: readonly UserTypeDescription[]): UserTypeDescription[] {
  const seen = new Set<UserTypeDescription>();
  const visit = (cqlType: string): UserTypeDescription[] =>
    tokenize(cqlType, 'cql').flatMap(({ kind, text }) => {
      const type = all.find(({ name }) => text === (kind === 'word' ? name : `"${name.replaceAll('"', '""')}"`));
      if (!type || seen.has(type)) return [];
      seen.add(type);
      return [...type.fields.flatMap((field) => visit(field.cqlType)), type];
    });
  return cqlTypes.flatMap(visit);
}

async function statementsFor(
  object: SchemaObject,
  { definitions }: Source,
  context: RequestContext,
): Promise<string[]> {
  const { keyspace } = object;
  const name = object.kind === 'keyspace' ? undefined : object.name;
  const indexes = await definitions.indexes(keyspace, context);
  if (object.kind === 'index')
    return indexes.filter((each) => each.name === name).map((each) => indexDdl(keyspace, each));

  const types = await definitions.userTypes(keyspace, context);
  const typesDdl = (cqlTypes: readonly string[]): string[] =>
    typesNeeded(cqlTypes, types).map((type) => typeDdl(keyspace, type));
  if (name !== undefined && object.kind === 'type') return typesDdl([cqlName(name)]);

  const tables = await definitions.tables(keyspace, name, context);
  const tablesDdl = tables.flatMap((table) => [
    tableDdl(keyspace, table),
    ...indexes.filter((index) => index.table === table.name).map((index) => indexDdl(keyspace, index)),
  ]);
  if (object.kind === 'table') {
    const stored = tables.flatMap(({ columns, view }) => (view ? [] : columns));
    return [...typesDdl(stored.map(({ cqlType }) => cqlType)), ...tablesDdl];
  }
  const options = await definitions.keyspaceOptions(keyspace, context);
  if (!options) return [];
  const own = `CREATE KEYSPACE ${cqlName(keyspace)}${withOptions(options)}`;
  return [own, ...typesDdl(types.map((type) => cqlName(type.name))), ...tablesDdl];
}

/** Built from the schema's tables, since Cosmos DB and Cassandra 3 have no DESCRIBE. */
export async function ddlOf(object: SchemaObject, source: Source, context: RequestContext): Promise<string> {
  const statements = await statementsFor(object, source, context);
  if (statements.length > 0) return statements.map((statement) => `${statement};\n`).join('\n');
  const name = object.kind === 'keyspace' ? object.keyspace : `${object.keyspace}.${object.name}`;
  throw new CassiopeiaError('analysis', `The ${object.kind} ${name} does not exist.`);
}
