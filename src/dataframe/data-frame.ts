import { randomBytes } from 'node:crypto';
import { sqlName, sqlString } from '../language/quoting';
import { harmless } from '../language/text-table';
import type { RequestOptions } from '../protocol/engine-api';
import { CassiopeiaError } from '../protocol/failure';
import { col, type Column, type ColumnOrName, type ColumnText, expr, toColumn } from './column';
import { parseColumnType, schemaLines } from './column-types';
import { frameSql, type FrameState, wholeTableOf } from './frame-state';
import { count } from './functions';
import type { Row } from './rows';
import type { Statement } from './runner';
import * as steps from './select';
import { DataFrameWriter } from './writer';

const JOINS = {
  inner: 'JOIN',
  left: 'LEFT JOIN',
  right: 'RIGHT JOIN',
  full: 'FULL JOIN',
  semi: 'LEFT SEMI JOIN',
  anti: 'LEFT ANTI JOIN',
} as const;

export type JoinType = keyof typeof JOINS;

/** Columns, or one array of them. */
type Columns = readonly (ColumnOrName | readonly ColumnOrName[])[];

const textsOf = (columns: Columns): ColumnText[] => columns.flat().map((column) => toColumn(column).text);

function rowCount(value: number): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new CassiopeiaError('value', `A number of rows must be whole and not negative, which ${value} is not.`);
}

const print = (text: string): void => console.log(text.split('\n').map(harmless).join('\n'));

export interface GroupedData {
  /** Gives the grouping columns, then these aggregates. */
  agg(...aggregates: readonly Column[]): DataFrame;
  /** Gives the grouping columns, then `count`. */
  count(): DataFrame;
}

/** An immutable query. Its steps only build SQL; nothing runs until a method that returns a promise is called. */
export class DataFrame<T extends object = Row> implements AsyncIterable<T> {
  /** @internal */
  constructor(private readonly state: FrameState) {}

  toSql(): string {
    return frameSql(this.state);
  }

  /** With no columns, all of them. */
  select<U extends object = Row>(...columns: Columns): DataFrame<U> {
    const items = textsOf(columns);
    return this.next(items.length > 0 ? steps.projected(this.state.select, items) : this.state.select);
  }

  selectExpr<U extends object = Row>(...expressions: readonly string[]): DataFrame<U> {
    return this.select(expressions.map(expr));
  }

  /** Takes a column expression, or a condition in SQL. */
  filter(condition: Column | string): DataFrame<T> {
    const { text } = typeof condition === 'string' ? expr(condition) : condition;
    return this.next(steps.filtered(this.state.select, text));
  }

  where(condition: Column | string): DataFrame<T> {
    return this.filter(condition);
  }

  groupBy(...columns: Columns): GroupedData {
    const agg = (...aggregates: readonly Column[]): DataFrame => {
      if (aggregates.length === 0) throw new CassiopeiaError('analysis', 'agg needs at least one aggregate.');
      return this.next(steps.aggregated(this.state.select, textsOf(columns), textsOf(aggregates)));
    };
    return { agg, count: () => agg(count().as('count')) };
  }

  agg(...aggregates: readonly Column[]): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  orderBy(...columns: Columns): DataFrame<T> {
    return this.next(steps.ordered(this.state.select, textsOf(columns)));
  }

  limit(rows: number): DataFrame<T> {
    return this.next(steps.limited(this.state.select, rowCount(rows)));
  }

  distinct(): DataFrame<T> {
    return this.next(steps.deduplicated(this.state.select));
  }

  /** Names the frame, so that a join can tell its columns from the other side's: `col('b.book_id')`. */
  as(alias: string): DataFrame<T> {
    return this.next(steps.aliased(this.state.select, alias));
  }

  /** `on` is a condition, or the names of columns that both sides have. */
  join(other: DataFrame<object>, on: Column | string | readonly string[], type: JoinType = 'inner'): DataFrame {
    if (!Object.hasOwn(JOINS, type)) {
      throw new CassiopeiaError('unsupported', `There is no join ${type}. Use ${Object.keys(JOINS).join(', ')}.`);
    }
    const shared = (names: readonly string[]): string => `USING (${names.map((name) => col(name).toSql()).join(', ')})`;
    const criteria = typeof on === 'string' ? shared([on]) : 'text' in on ? `ON ${on.toSql()}` : shared(on);
    return this.joinedWith(other, JOINS[type], criteria);
  }

  crossJoin(other: DataFrame<object>): DataFrame {
    return this.joinedWith(other, 'CROSS JOIN');
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this.state);
  }

  async collect(options?: RequestOptions): Promise<T[]> {
    return (await this.state.runner.run(this.statement(), options)).rows as T[];
  }

  async take(rows: number, options?: RequestOptions): Promise<T[]> {
    return this.limit(rows).collect(options);
  }

  async count(options?: RequestOptions): Promise<number> {
    const [row] = await this.groupBy().count().collect(options);
    return Number(row?.count);
  }

  /** The rows one by one. A query that needs no sorting or grouping reads no further than they are taken. */
  rows(options?: RequestOptions): AsyncGenerator<T, void> {
    return this.state.runner.stream(this.statement(), options) as AsyncGenerator<T, void>;
  }

  [Symbol.asyncIterator](): AsyncGenerator<T, void> {
    return this.rows();
  }

  /** Prints the first rows as a table. Values are never shortened. */
  async show(rows = 20, options?: RequestOptions): Promise<void> {
    console.log(await this.state.runner.table(this.statement(), rowCount(rows), options));
  }

  /** Prints the physical plan, and reads no row. */
  async explain(options?: RequestOptions): Promise<void> {
    print((await this.state.runner.preview(this.statement(), options)).plan?.text ?? '');
  }

  async schema(options?: RequestOptions): Promise<{ name: string; type: string }[]> {
    const { columns } = await this.state.runner.preview(this.statement(), options);
    return columns.map(({ name, type }) => ({ name, type }));
  }

  async printSchema(options?: RequestOptions): Promise<void> {
    const columns = await this.schema(options);
    print(['root', ...schemaLines(columns.map(({ name, type }) => [name, parseColumnType(type)])), ''].join('\n'));
  }

  async createOrReplaceTempView(name: string, options?: RequestOptions): Promise<void> {
    await this.run(`CREATE OR REPLACE TEMPORARY VIEW ${sqlName(name)} AS\n${this.toSql()}`, options);
  }

  /** Reads the rows now, and gives a frame that answers from them. `storageLevel` is one of Spark's, such as DISK_ONLY. */
  async persist(storageLevel = 'MEMORY_AND_DISK', options?: RequestOptions): Promise<DataFrame<T>> {
    const table = wholeTableOf(this.state);
    const name = table ?? `persisted_${randomBytes(6).toString('hex')}`;
    const query = table ? '' : ` AS\n${this.toSql()}`;
    await this.run(`CACHE TABLE ${name} OPTIONS ('storageLevel' ${sqlString(storageLevel)})${query}`, options);
    return table ? this : this.next({ from: { kind: 'table', lines: [name], alias: name } });
  }

  /** Frees the rows of a frame that `persist` gave. It then reads from its source again. */
  async unpersist(options?: RequestOptions): Promise<void> {
    const table = wholeTableOf(this.state);
    if (!table) throw new CassiopeiaError('analysis', 'Call unpersist on the frame that persist gave.');
    await this.run(`UNCACHE TABLE ${table}`, options);
  }

  private joinedWith(other: DataFrame<object>, operator: string, criteria?: string): DataFrame {
    const { runner, select, settings } = other.state;
    if (runner !== this.state.runner) throw new CassiopeiaError('analysis', 'Frames of two sessions cannot be joined.');
    return this.next(steps.joined(this.state.select, operator, select, criteria), {
      ...settings,
      ...this.state.settings,
    });
  }

  private next<U extends object>(select: steps.Select, settings = this.state.settings): DataFrame<U> {
    return new DataFrame({ runner: this.state.runner, select, settings });
  }

  private statement(text = this.toSql()): Statement {
    return { text, settings: this.state.settings };
  }

  private run(text: string, options?: RequestOptions): Promise<unknown> {
    return this.state.runner.run(this.statement(text), options);
  }
}
