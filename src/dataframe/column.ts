import { sqlName } from '../language/quoting';
import { type Literal, literalSql, SqlExpression } from './literals';
import { embedded, expressionText, nameParts, nameSql, operandSql, Precedence, type SqlText } from './sql-text';

export interface ColumnText extends SqlText {
  /** Present for a column that is only named. */
  readonly name?: readonly string[];
  readonly alias?: string;
  /** Such as `DESC NULLS FIRST`. */
  readonly direction?: string;
}

/** A column, or its name. */
export type ColumnOrName = Column | string;

/** An expression over a frame's columns. Operands that are not columns are values, strings too. */
export class Column extends SqlExpression {
  /** @internal */
  constructor(readonly text: ColumnText) {
    super();
  }

  toSql(): string {
    return this.text.sql;
  }

  as(alias: string): Column {
    return new Column({ ...this.text, alias });
  }

  /** To a SQL type, such as `int` or `decimal(10,2)`. */
  cast(type: string): Column {
    return atom(`CAST(${this.text.sql} AS ${embedded(type).sql})`);
  }

  eq(other: Literal): Column {
    return this.compared('=', other);
  }
  /** Equality under which null equals null. */
  eqNullSafe(other: Literal): Column {
    return this.compared('<=>', other);
  }
  notEqual(other: Literal): Column {
    return this.compared('!=', other);
  }
  lt(other: Literal): Column {
    return this.compared('<', other);
  }
  leq(other: Literal): Column {
    return this.compared('<=', other);
  }
  gt(other: Literal): Column {
    return this.compared('>', other);
  }
  geq(other: Literal): Column {
    return this.compared('>=', other);
  }
  like(pattern: string): Column {
    return this.compared('LIKE', pattern);
  }
  rlike(pattern: string): Column {
    return this.compared('RLIKE', pattern);
  }
  between(low: Literal, high: Literal): Column {
    return this.predicate(`BETWEEN ${comparand(low)} AND ${comparand(high)}`);
  }
  isin(...values: Literal[]): Column {
    return values.length > 0 ? this.predicate(`IN (${values.map(comparand).join(', ')})`) : lit(false);
  }
  isNull(): Column {
    return this.predicate('IS NULL');
  }
  isNotNull(): Column {
    return this.predicate('IS NOT NULL');
  }

  and(other: Column): Column {
    return this.joined('AND', other, Precedence.and, Precedence.and);
  }
  or(other: Column): Column {
    return this.joined('OR', other, Precedence.or, Precedence.or);
  }
  not(): Column {
    return new Column({ sql: `NOT ${operandSql(this.text, Precedence.atom)}`, precedence: Precedence.not });
  }

  plus(other: Literal): Column {
    return this.joined('+', other, Precedence.sum);
  }
  minus(other: Literal): Column {
    return this.joined('-', other, Precedence.sum);
  }
  multiply(other: Literal): Column {
    return this.joined('*', other, Precedence.product);
  }
  divide(other: Literal): Column {
    return this.joined('/', other, Precedence.product);
  }
  mod(other: Literal): Column {
    return this.joined('%', other, Precedence.product);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(key: Literal): Column {
    return atom(`${operandSql(this.text, Precedence.atom)}[${literalSql(key)}]`);
  }
  getField(name: string): Column {
    return atom(`${operandSql(this.text, Precedence.atom)}.${sqlName(name)}`);
  }

  /** Nulls come first, unless `nulls` says otherwise. */
  asc(nulls?: 'first' | 'last'): Column {
    return this.directed('ASC', nulls);
  }
  /** Nulls come last, unless `nulls` says otherwise. */
  desc(nulls?: 'first' | 'last'): Column {
    return this.directed('DESC', nulls);
  }

  private directed(direction: string, nulls?: 'first' | 'last'): Column {
    const placement = nulls ? ` NULLS ${nulls === 'first' ? 'FIRST' : 'LAST'}` : '';
    return new Column({ ...this.text, direction: direction + placement });
  }

  private compared(operator: string, other: Literal): Column {
    return this.predicate(`${operator} ${comparand(other)}`);
  }

  private predicate(rest: string): Column {
    return new Column({ sql: `${operandSql(this.text, Precedence.sum)} ${rest}`, precedence: Precedence.comparison });
  }

  private joined(operator: string, other: Literal, precedence: number, onTheRight = precedence + 1): Column {
    const sql = `${operandSql(this.text, precedence)} ${operator} ${operandSql(lit(other).text, onTheRight)}`;
    return new Column({ sql, precedence });
  }
}

export const atom = (sql: string): Column => new Column({ sql, precedence: Precedence.atom });

/** In a comparison, 15.5 selects what 15.5D does, and is exact against a decimal. */
function comparand(value: Literal): string {
  const plain = typeof value === 'number' && /^-?\d+\.\d+$/.test(String(value));
  return plain ? String(value) : operandSql(lit(value).text, Precedence.sum);
}

/** A column by its name. Dots lead to fields, or from a frame's alias, and backticks quote. `*` is every column. */
export function col(name: string): Column {
  if (name === '*') return atom('*');
  if (name.endsWith('.*')) return atom(`${nameSql(nameParts(name.slice(0, -2)))}.*`);
  const parts = nameParts(name);
  return new Column({ sql: nameSql(parts), precedence: Precedence.atom, name: parts });
}

export const lit = (value: Literal): Column => (value instanceof Column ? value : atom(literalSql(value)));

/** An expression in Spark SQL. */
export const expr = (sql: string): Column => new Column(expressionText(sql));

export const toColumn = (column: ColumnOrName): Column => (typeof column === 'string' ? col(column) : column);
