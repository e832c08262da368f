import { CassiopeiaError } from '../../protocol/failure';
import type { TableName } from '../../protocol/transfer-requests';
import { didYouMean, withName } from '../near-names';
import { findKeyspace, findTable } from '../session/catalog';
import { type Column, qualifiedName, type Table, isKey } from '../sources/table';
import { rowCheck } from '../statements/row-checks';
import type { Run } from '../statements/run';
import type { Name } from '../syntax/ast';
import { isMultiCellCollection } from '../types/cql-types';
import type { Value } from '../types/value';

const nameOf = (parts: string[]): Name => ({ parts, span: { start: 0, end: 0 } });

export const syntaxName = ({ keyspace, table }: TableName): Name =>
  nameOf(keyspace === undefined ? [table] : [keyspace, table]);

export const existingTable = (name: TableName, { session, context }: Run): Promise<Table> =>
  findTable(syntaxName(name), session.keyspace, [], session.source, context);

/** The table that rows are to go into, or only its name when its keyspace has none such. */
export async function findTarget(name: TableName, run: Run): Promise<Table | Pick<Table, 'keyspace' | 'name'>> {
  const { session, context } = run;
  const given = name.keyspace ?? session.keyspace;
  if (given === undefined) return existingTable(name, run);
  session.source.forgetSchema();
  const keyspace = await findKeyspace(nameOf([given]), session.source, context).catch((error: unknown) => {
    if (!(error instanceof CassiopeiaError) || error.code !== 'analysis') throw error;
    throw new CassiopeiaError(
      'analysis',
      `${error.message} An import or copy makes no keyspace: CREATE KEYSPACE does.`,
    );
  });
  const namesakes = withName(await session.source.tables(keyspace, context), name.table, (table) => table.name);
  return namesakes.length > 0 ? existingTable(name, run) : { keyspace, name: name.table };
}

export async function noSuchTarget(name: Pick<Table, 'keyspace' | 'name'>, run: Run): Promise<CassiopeiaError> {
  const others = (await run.session.source.tables(name.keyspace, run.context)).map((table) => table.name);
  const near = didYouMean(name.name, others);
  const advice = near ? `${near} If not, --create makes it.` : ' --create makes it.';
  return new CassiopeiaError('analysis', `Table ${qualifiedName(name)} does not exist.${advice}`);
}

/** Why rows cannot be upserted into the table again and again with the same outcome, if they cannot. */
export function obstacleToLoading(table: Table, run: Run): string | undefined {
  const name = qualifiedName(table);
  if (table.kind === 'materializedView') return `${name} is a materialized view. Write to ${table.baseTable} instead.`;
  if (table.columns.some(({ type }) => type.kind === 'counter'))
    return `${name} holds counters, which a retried or resumed write would count twice. INSERT INTO adds to them.`;
  if (run.context.settings.get('spark.cassandra.output.ifNotExists'))
    return 'Import and copy are upserts, so reset spark.cassandra.output.ifNotExists.';
  return undefined;
}

export async function createTable(statements: readonly string[], name: TableName, run: Run): Promise<Table> {
  const { session, context } = run;
  if (!session.source.runCql)
    throw new CassiopeiaError('unsupported', 'No table can be created in the sample. Connect to a Cassandra.');
  for (const statement of statements) await session.source.runCql(statement, undefined, context);
  session.source.forgetSchema();
  return existingTable(name, run);
}

/** Gives a function that says why the server would refuse a row's key, if it would. */
export function keyCheck(columns: readonly Column[]): (row: readonly (Value | undefined)[]) => string | undefined {
  const checkOf = (
    isPart: (column: Column) => boolean,
  ): ((row: readonly (Value | undefined)[]) => string | undefined) => {
    const indexes = columns.flatMap((column, index) => (isPart(column) ? [index] : []));
    const faultIn = rowCheck(columns.filter(isPart));
    return (row) => faultIn(indexes.map((index) => row[index] ?? null));
  };
  const [wholeKey, partitionKey] = [checkOf(isKey), checkOf(({ role }) => role === 'partitionKey')];
  const hasStatics = columns.some(({ role }) => role === 'static');
  const isAbsent = (value: Value | undefined, { type }: Column): boolean =>
    (value ?? null) === null || (isMultiCellCollection(type) && (value as Value[]).length === 0);
  return (row) => {
    // A partition that has only static values is a row without a clustering key.
    const onlyStatic =
      hasStatics &&
      columns.every(
        (column, index) => ['partitionKey', 'static'].includes(column.role) || isAbsent(row[index], column),
      );
    return (onlyStatic ? partitionKey : wholeKey)(row);
  };
}
