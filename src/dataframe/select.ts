import { sqlName } from '../language/quoting';
import type { ColumnText } from './column';
import { operandSql, Precedence, type SqlText } from './sql-text';

/** SQL is kept as lines, so that indenting a subquery never reaches into a user's text. */
type Lines = readonly string[];

export interface Relation {
  readonly kind: 'table' | 'values' | 'subquery' | 'join';
  readonly lines: Lines;
  /** What qualifies its columns. */
  readonly alias?: string;
}

/** One SELECT. Each step below joins it where that means the same, and otherwise reads from it. */
export interface Select {
  readonly from: Relation;
  /** Absent for `*`. */
  readonly items?: readonly ColumnText[];
  readonly distinct?: boolean;
  readonly where?: readonly SqlText[];
  /** Present, even if empty, when the items aggregate. */
  readonly groupBy?: readonly ColumnText[];
  readonly orderBy?: readonly ColumnText[];
  readonly limit?: number;
}

export const indented = (lines: Lines): Lines => lines.map((line) => `  ${line}`);
const prefixed = (prefix: string, [first = '', ...rest]: Lines): Lines => [`${prefix} ${first}`, ...rest];
const suffixed = (lines: Lines, suffix: string): Lines => lines.with(-1, `${lines.at(-1)} ${suffix}`);

const itemSql = ({ sql, alias }: ColumnText): string => (alias === undefined ? sql : `${sql} AS ${sqlName(alias)}`);
/** A bare number there would be the place of a column. */
const keySql = ({ sql }: ColumnText): string => (/^-?\d+$/.test(sql) ? `CAST(${sql} AS BIGINT)` : sql);
const sortKeySql = (key: ColumnText): string => (key.direction ? `${keySql(key)} ${key.direction}` : keySql(key));

function conditionSql(conditions: readonly SqlText[]): string {
  return conditions
    .map((each) => operandSql(each, conditions.length > 1 ? Precedence.and : Precedence.or))
    .join(' AND ');
}

export function selectLines({ from, items, distinct, where, groupBy, orderBy, limit }: Select): Lines {
  return [
    `SELECT ${distinct ? 'DISTINCT ' : ''}${items?.map(itemSql).join(', ') ?? '*'}`,
    ...prefixed('FROM', from.lines),
    ...(where ? [`WHERE ${conditionSql(where)}`] : []),
    ...(groupBy?.length ? [`GROUP BY ${groupBy.map(keySql).join(', ')}`] : []),
    ...(orderBy?.length ? [`ORDER BY ${orderBy.map(sortKeySql).join(', ')}`] : []),
    ...(limit === undefined ? [] : [`LIMIT ${limit}`]),
  ];
}

/** Whether it is all of its relation, as it is. */
export const isWhole = (select: Select): boolean => Object.keys(select).length === 1;

export function subquery(lines: Lines, alias?: string): Relation {
  return { kind: 'subquery', lines: ['(', ...indented(lines), alias ? `) AS ${sqlName(alias)}` : ')'], alias };
}

const nested = (select: Select): Select => ({ from: subquery(selectLines(select), select.from.alias) });

/** The name of a column that passes through as it is. */
const passedName = ({ name, alias }: ColumnText): string | undefined =>
  alias === undefined && name?.length === 1 ? name[0] : undefined;

/** Whether every name means in the output what it means in the input, row for row. */
const passesRows = (select: Select): boolean =>
  !select.groupBy && (select.items ?? []).every((item) => passedName(item) !== undefined);

export function filtered(select: Select, condition: SqlText): Select {
  const base = passesRows(select) && select.limit === undefined ? select : nested(select);
  return { ...base, where: [...(base.where ?? []), condition] };
}

export function projected(select: Select, items: readonly ColumnText[]): Select {
  const available = select.items?.map(passedName);
  const onlyPicks = items.every(
    (item) => passedName(item) !== undefined && (available?.includes(passedName(item)) ?? true),
  );
  // Other items may aggregate, or give a name of the ORDER BY a new meaning.
  const fits = onlyPicks ? passesRows(select) : !select.items && !select.orderBy && select.limit === undefined;
  return { ...(fits && !select.distinct ? select : nested(select)), items };
}

export function aggregated(select: Select, keys: readonly ColumnText[], aggregates: readonly ColumnText[]): Select {
  const fits = passesRows(select) && !select.distinct && !select.orderBy && select.limit === undefined;
  return { ...(fits ? select : nested(select)), items: [...keys, ...aggregates], groupBy: keys };
}

export function ordered(select: Select, orderBy: readonly ColumnText[]): Select {
  return { ...(select.limit === undefined ? select : nested(select)), orderBy };
}

export const limited = (select: Select, count: number): Select => ({
  ...select,
  limit: Math.min(count, select.limit ?? count),
});

export function deduplicated(select: Select): Select {
  return { ...(select.limit === undefined && !select.orderBy ? select : nested(select)), distinct: true };
}

export function aliased(select: Select, alias: string): Select {
  if (!isWhole(select) || select.from.kind !== 'table') return { from: subquery(selectLines(select), alias) };
  return { from: { kind: 'subquery', lines: suffixed(select.from.lines, `AS ${sqlName(alias)}`), alias } };
}

/** `operator` is such as `LEFT JOIN`, and `criteria` an ON or USING clause. */
export function joined(left: Select, operator: string, right: Select, criteria?: string): Select {
  const leftLines = (isWhole(left) ? left : nested(left)).from.lines;
  const rightLines = (isWhole(right) && right.from.kind !== 'join' ? right : nested(right)).from.lines;
  const lines = [...leftLines, ...prefixed(operator, criteria ? suffixed(rightLines, criteria) : rightLines)];
  return { from: { kind: 'join', lines } };
}
