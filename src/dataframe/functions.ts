import { sqlName } from '../language/quoting';
import { atom, type Column, type ColumnOrName, toColumn } from './column';
import { type Literal, literalSql } from './literals';

/** Any SQL function. Arguments that are not columns are values, strings too. */
export function callFunction(name: string, ...args: Literal[]): Column {
  return atom(`${/^\w+$/.test(name) ? name : sqlName(name)}(${args.map(literalSql).join(', ')})`);
}

export const count = (column: ColumnOrName = '*'): Column => callFunction('count', toColumn(column));
export const sum = (column: ColumnOrName): Column => callFunction('sum', toColumn(column));
export const avg = (column: ColumnOrName): Column => callFunction('avg', toColumn(column));
export const min = (column: ColumnOrName): Column => callFunction('min', toColumn(column));
export const max = (column: ColumnOrName): Column => callFunction('max', toColumn(column));

export const countDistinct = (...columns: [ColumnOrName, ...ColumnOrName[]]): Column =>
  atom(`count(DISTINCT ${columns.map((column) => toColumn(column).toSql()).join(', ')})`);

export const asc = (column: ColumnOrName): Column => toColumn(column).asc();
export const desc = (column: ColumnOrName): Column => toColumn(column).desc();
