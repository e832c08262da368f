import { CassiopeiaError } from '../../protocol/failure';
import type { ParamsOf } from '../../protocol/requests';
import type { TableDescription } from '../../protocol/schema';
import type { EngineServices, Handlers } from '../handlers';
import type { RequestContext, Source } from '../sources/source';
import type { Table } from '../sources/table';
import { cqlTypeText, dataTypeOf } from '../types/cql-types';
import { parseTypedText, sqlLiteral } from '../types/text';

async function exactTable(
  { keyspace, table }: ParamsOf<'schema/table'>,
  source: Source,
  context: RequestContext,
): Promise<Table> {
  const found = await source.table(keyspace, table, context);
  if (!found) throw new CassiopeiaError('analysis', `Table ${table} does not exist in ${keyspace}.`);
  return found;
}

async function describeTable(
  params: ParamsOf<'schema/table'>,
  source: Source,
  context: RequestContext,
): Promise<TableDescription> {
  const { keyspace, name, kind, columns } = await exactTable(params, source, context);
  return {
    keyspace,
    name,
    kind,
    columns: columns.map((column) => ({
      name: column.name,
      cqlType: cqlTypeText(column.type),
      role: column.role,
      descending: column.descending,
    })),
  };
}

async function literalFor(params: ParamsOf<'value/literal'>, source: Source, context: RequestContext): Promise<string> {
  const column = (await exactTable(params, source, context)).columns.find(({ name }) => name === params.column);
  if (!column)
    throw new CassiopeiaError(
      'analysis',
      `Column ${params.column} does not exist in ${params.keyspace}.${params.table}.`,
    );
  return sqlLiteral(parseTypedText(params.text, column.type), dataTypeOf(column.type));
}

export const schemaHandlers = (services: EngineServices): Handlers<'schema' | 'value'> => ({
  'schema/keyspaces': (params, options) =>
    services.inSession(params, options, ({ session, context }) => {
      if (params.refresh) session.source.forgetSchema();
      return session.source.keyspaces(context);
    }),
  'schema/tables': (params, options) =>
    services.inSession(params, options, ({ session, context }) => session.source.tables(params.keyspace, context)),
  'schema/table': (params, options) =>
    services.inSession(params, options, ({ session, context }) => describeTable(params, session.source, context)),
  'value/literal': (params, options) =>
    services.inSession(params, options, ({ session, context }) => literalFor(params, session.source, context)),
});
