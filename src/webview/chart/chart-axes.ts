import type { ResultColumn } from '../../protocol/results';
import type { Row } from '../grid/row-cache';

export const CHART_KINDS = ['Bar', 'Line', 'Scatter'] as const;
export type ChartKind = (typeof CHART_KINDS)[number];

/** Stands for the row's number where a column's place is expected. */
export const ROW_NUMBER = -1;
export const MOST_SERIES = 6;

export interface Axes {
  readonly kind: ChartKind;
  readonly x: number;
  readonly series: readonly number[];
}

const FEW_ROWS = 30;
/** A series this many times smaller than another would lie flat on their common axis. */
const WIDEST_RATIO = 20;

export const isTemporal = ({ type }: ResultColumn): boolean => /^(date|timestamp|timestamp_ntz)$/.test(type);
const isNested = ({ type }: ResultColumn): boolean => type.includes('<');
const isPeriod = ({ name }: ResultColumn): boolean => /(^|_)(year|quarter|month|week|day|hour)(\(.*\))?$/i.test(name);

/** A number that names something, and that nobody would add up. */
const isLabel = (column: ResultColumn): boolean =>
  column.origin?.role === 'partitionKey' ||
  column.origin?.role === 'clustering' ||
  /(^|_)id$/i.test(column.name) ||
  isPeriod(column);

export const canChart = (columns: readonly ResultColumn[]): boolean => columns.some(({ numeric }) => numeric);

/** Where a cell lies on an axis of numbers or of time. Null where it has no place there. */
export function positionOf(cell: string | null | undefined, column: ResultColumn): number | null {
  if (!cell) return null;
  const position = isTemporal(column) ? Date.parse(/T[\d:.]+$/.test(cell) ? `${cell}Z` : cell) : Number(cell);
  return Number.isFinite(position) ? position : null;
}

/** Measures against what they were grouped or ranked by: bars for names, a line for time, points for two measures. */
export function chooseAxes(columns: readonly ResultColumn[], rows: readonly Row[]): Axes {
  const placed = columns.map((column, place) => ({ ...column, place }));
  const numbers = placed.filter(({ numeric }) => numeric);
  const unlabelled = numbers.filter((column) => !isLabel(column));
  let measures = unlabelled.length > 0 ? unlabelled : numbers.slice(-1);
  const variety = ({ place }: { place: number }): number => new Set(rows.map((row) => row[place])).size;
  const labels = placed.filter((column) => !measures.includes(column) && !isNested(column));
  // Of the columns that tell the rows apart equally well, a name reads better than a key.
  let [x] = labels.toSorted((a, b) => variety(b) - variety(a) || Number(isLabel(a)) - Number(isLabel(b)));
  const groupedByNumber = !x && measures.length > 1 && rows.length > 1;
  if (groupedByNumber) [x, ...measures] = measures;

  const size = (column: (typeof placed)[number]): number =>
    rows.reduce((most, row) => Math.max(most, Math.abs(positionOf(row[column.place], column) ?? 0)), 0);
  const largest = Math.max(...measures.map(size));
  const alike = measures.filter((column) => rows.length === 1 || size(column) * WIDEST_RATIO >= largest);
  const series = alike.slice(0, MOST_SERIES).map(({ place }) => place);
  if (!x) return { kind: rows.length > FEW_ROWS ? 'Line' : 'Bar', x: ROW_NUMBER, series };

  const distinct = variety(x) === rows.length;
  if (isTemporal(x) || (x.numeric && isPeriod(x)))
    return { kind: !distinct ? 'Scatter' : rows.length > 2 ? 'Line' : 'Bar', x: x.place, series };
  return { kind: x.numeric && (!distinct || rows.length > FEW_ROWS) ? 'Scatter' : 'Bar', x: x.place, series };
}
