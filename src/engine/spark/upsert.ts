import { sqlName } from '../../language/quoting';
import { fail } from '../analysis/context';
import { resolveWrite } from '../analysis/writes';
import { didYouMean, withName } from '../near-names';
import { qualifiedName, type Table } from '../sources/table';
import { analyzeIn, constantsOf, type Run } from '../statements/run';
import type { Name } from '../syntax/ast';
import type { InsertStatement } from '../syntax/statement-ast';
import { dataTypeOf } from '../types/cql-types';
import type { StructField } from '../types/data-type';
import { parseTypedText } from '../types/text';
import type { SparkSession } from './spark-session';
import type { SparkStatement } from './sql/classify';
import type { InsertParts } from './sql/insert-parts';
import { Rewritten, type Edit } from './sql/rewrite';
import { carriedLiteral, storedSql } from './sql/stored-values';

export interface Upsert {
  readonly sql: string;
  readonly table: string;
  /** Known for VALUES alone, since Spark does not count what it writes. */
  readonly rowCount?: number;
  /** The query that gives the rows, where it may read tables. */
  readonly query?: string;
}

interface Target {
  readonly sql: string;
  readonly shown: string;
  readonly columns: readonly StructField[];
  /** Known where the table is one of the connection's. */
  readonly table?: Table;
}

async function targetOf(written: Name, spark: SparkSession, { session, context }: Run): Promise<Target> {
  const view = written.parts.join('.').toLowerCase();
  const name = spark.views.has(view)
    ? (spark.views.get(view) ?? fail(`${view} is a temporary view of a query, and cannot be written to.`, written.span))
    : written;
  if (!spark.ownCatalog || name.parts.length > 2) {
    const sql = name.parts.map(sqlName).join('.');
    return { sql, shown: name.parts.join('.'), columns: await spark.client.columns(`SELECT * FROM ${sql}`, context) };
  }
  const table = await session.catalog(context).table({ ...name, span: written.span }, session.keyspace);
  return {
    sql: [spark.catalog, table.keyspace, table.name].map(sqlName).join('.'),
    shown: qualifiedName(table),
    columns: table.columns.map(({ name, type }) => ({ name, type: dataTypeOf(type) })),
    table,
  };
}

function columnsNamed(names: readonly string[], target: Target, at: Name): StructField[] {
  const columns = names.map((name) => {
    const [column, another] = withName(target.columns, name, (known) => known.name);
    if (column && !another) return column;
    const known = target.columns.map((each) => each.name);
    return fail(`Column ${name} is not one column of ${target.shown}.${didYouMean(name, known)}`, at.span);
  });
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  return repeated ? fail(`Column ${repeated.name} is given twice.`, at.span) : columns;
}

/** The connector writes the columns of a query by their names, and leaves the others alone. */
function insertSql(target: Target, columns: readonly StructField[], values: readonly string[], from: string): string {
  const selected = columns.map(({ name }, index) => `${values[index]} AS ${sqlName(name)}`);
  const numbered = columns.map((_, index) => `c${index}`);
  return `INSERT INTO ${target.sql} BY NAME SELECT ${selected.join(', ')} FROM (${from}\n) AS given(${numbered.join(', ')})`;
}

/** Literals are checked as they are locally, each for its own column: a type common to the rows could round some. */
async function literalUpsert(statement: InsertStatement, table: Table, target: Target, run: Run): Promise<Upsert> {
  const named = { ...statement, table: { ...statement.table, parts: [table.keyspace, table.name] } };
  const { result } = await analyzeIn(run, (analyzer, environment) => resolveWrite(named, environment, analyzer));
  const { plan, columns } = result.query;
  const constants = await constantsOf(run);
  const rows: string[] = [];
  for (const row of plan.kind === 'values' ? plan.rows : []) {
    const cells: string[] = [];
    for (const cell of row)
      cells.push(carriedLiteral(cell.kind === 'literal' ? cell.value : await constants.evaluate(cell), cell.type));
    rows.push(`(${cells.join(', ')})`);
  }
  const values = columns.map((_, index) => `c${index}`);
  return {
    sql: insertSql(target, columns, values, `VALUES ${rows.join(', ')}`),
    table: target.shown,
    rowCount: rows.length,
  };
}

/** Writes the INSERT that Spark is sent. Nothing runs yet. */
export async function planUpsert(
  { text, parsed }: SparkStatement,
  parts: InsertParts,
  spark: SparkSession,
  run: Run,
): Promise<Upsert> {
  const target = await targetOf(parts.table, spark, run);
  const { table } = target;
  const insert = parsed?.kind === 'insert' && parsed.columns !== 'byName' ? parsed : undefined;
  const rows = insert?.query.kind === 'values' ? insert.query.rows : undefined;
  if (insert && table && rows?.flat().every(({ kind }) => kind === 'literal' || kind === 'cqlCollection'))
    return literalUpsert(insert, table, target, run);

  const written = Array.isArray(parts.columns) ? (parts.columns as Name[]) : undefined;
  const listed = written?.map((name) => name.parts.join('.'));
  const positional = listed ? columnsNamed(listed, target, parts.table) : target.columns;
  const collections = (rows ?? []).flatMap((row) =>
    row.flatMap((cell, index): Edit[] => {
      const type = table?.columns.find(({ name }) => name === positional[index]?.name)?.type;
      if (cell.kind !== 'cqlCollection' || !type) return [];
      return [{ ...cell.span, text: carriedLiteral(parseTypedText(cell.text, type), dataTypeOf(type)) }];
    }),
  );
  const head = { start: parts.commonTables.end, end: parts.query.start, text: '' };
  const source = new Rewritten(text, { start: parts.commonTables.start, end: parts.query.end }, [head, ...collections]);
  const given = await spark.client.columns(source.sql, run.context).catch((error: unknown) => {
    throw source.located(error);
  });
  const names = given.map(({ name }) => name);
  const columns = parts.columns === 'byName' ? columnsNamed(names, target, parts.table) : positional;
  if (given.length !== columns.length) {
    const wanted = columns.map(({ name }) => name).join(', ');
    fail(`${given.length} values are given for ${columns.length} columns: ${wanted}.`, parts.query);
  }
  const values = columns.map(({ name, type }, index) => storedSql(`c${index}`, given[index]?.type ?? type, type, name));
  const sql = insertSql(target, columns, values, source.sql);
  return { sql, table: target.shown, rowCount: rows?.length, query: source.sql };
}
