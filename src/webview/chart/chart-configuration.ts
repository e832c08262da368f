import type { ChartConfiguration } from 'chart.js';
import type { ResultColumn } from '../../protocol/results';
import type { Row } from '../grid/row-cache';
import { shortened } from '../wording';
import { type Axes, isTemporal, positionOf } from './chart-axes';

export interface Point {
  readonly x: number;
  readonly y: number | null;
  /** The cells as the grid shows them. A position is a double, and these keep every digit. */
  readonly label: string;
  readonly value: string;
}

export interface Plot {
  readonly kind: Axes['kind'];
  readonly xTitle: string;
  readonly scale: 'names' | 'numbers' | 'time';
  readonly series: readonly { readonly name: string; readonly points: Point[] }[];
}

const COLORS = ['blue', 'green', 'purple', 'yellow', 'red', 'foreground'];
const DAY_MS = 86_400_000;

export function plotOf({ kind, x, series }: Axes, columns: readonly ResultColumn[], rows: readonly Row[]): Plot {
  const across = columns[x];
  const scale =
    kind === 'Bar' || !across ? 'names' : isTemporal(across) ? 'time' : across.numeric ? 'numbers' : 'names';
  const pointsOf = (column: ResultColumn, place: number): Point[] =>
    rows
      .flatMap((row, index) => {
        const position = across && scale !== 'names' ? positionOf(row[x], across) : index;
        const label = across ? (row[x] ?? 'null') : String(index + 1);
        const y = positionOf(row[place], column);
        return position === null ? [] : [{ x: position, y, label, value: row[place] ?? 'null' }];
      })
      .sort((a, b) => a.x - b.x);
  return {
    kind,
    xTitle: across?.name ?? 'Row',
    scale,
    series: columns.flatMap((column, place) =>
      series.includes(place) ? [{ name: column.name, points: pointsOf(column, place) }] : [],
    ),
  };
}

/** The largest unit of time that parts the points, so that ticks fall on whole days, hours, minutes or seconds. */
function timeUnit(points: readonly Point[]): number {
  const span = (points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0);
  if (points.every(({ x }) => x % DAY_MS === 0)) return DAY_MS;
  return [DAY_MS, 3_600_000, 60_000].find((unit) => span >= 3 * unit) ?? 1000;
}

function timeLabel(position: number, unit: number): string {
  const text = new Date(position).toJSON() ?? '';
  return unit === DAY_MS ? text.slice(0, -14) : text.slice(0, unit > 1000 ? -8 : -5).replace('T', ' ');
}

/** A canvas knows no style sheet, so the theme's colours are read from `style`. */
export function chartConfiguration(
  plot: Plot,
  style: CSSStyleDeclaration,
): ChartConfiguration<'bar' | 'line', Point[]> {
  const { kind, scale, series } = plot;
  const themed = (name: string): string => style.getPropertyValue(`--vscode-${name}`).trim();
  const color = themed('foreground');
  const font = { family: style.fontFamily, size: 11 };
  const axis = { border: { color: themed('editorLineNumber-foreground') } };
  const points = series[0]?.points ?? [];
  const unit = timeUnit(points);
  const tickLabel = (position: number): string => {
    if (scale === 'names') return shortened(points[position]?.label ?? '', 36);
    return scale === 'time' ? timeLabel(position, unit) : String(Number(position.toPrecision(12)));
  };
  const whole = points.every(({ x }) => Number.isInteger(x));
  return {
    type: kind === 'Bar' ? 'bar' : 'line',
    data: {
      labels: points.map((_, index) => String(index)),
      datasets: series.map(({ name, points: data }, index) => ({
        label: name,
        data,
        backgroundColor: themed(`charts-${COLORS[index % COLORS.length]}`),
        borderColor: themed(`charts-${COLORS[index % COLORS.length]}`),
        borderWidth: kind === 'Line' ? 2 : 0,
        maxBarThickness: 64,
        showLine: kind === 'Line',
        pointRadius: data.length > 200 ? 1.5 : 3,
      })),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      parsing: false,
      locale: 'en',
      interaction: { mode: 'nearest', axis: kind === 'Scatter' ? 'xy' : 'x', intersect: false },
      scales: {
        x: {
          ...axis,
          // The typings want one kind of scale, though both take these options.
          type: (scale === 'names' ? 'category' : 'linear') as 'linear',
          offset: scale === 'names',
          grid: { display: false },
          ticks: {
            color,
            font,
            maxRotation: scale === 'names' ? 30 : 0,
            autoSkipPadding: scale === 'names' ? 2 : 16,
            ...(scale === 'time' && { stepSize: unit, maxTicksLimit: 16, includeBounds: false }),
            precision: whole ? 0 : undefined,
            callback: (position) => tickLabel(Number(position)),
          },
        },
        y: {
          ...axis,
          beginAtZero: kind === 'Bar',
          grid: { color: 'rgb(128 128 128 / 25%)' },
          title: { display: series.length === 1, text: series[0]?.name, color, font },
          ticks: { color, font },
        },
      },
      plugins: {
        legend: { display: series.length > 1, labels: { color, font, boxWidth: 10, boxHeight: 10 } },
        tooltip: {
          backgroundColor: themed('editorHoverWidget-background'),
          borderColor: themed('editorHoverWidget-border'),
          borderWidth: 1,
          cornerRadius: 3,
          titleColor: color,
          bodyColor: color,
          callbacks: {
            title: ([item]) => shortened((item?.raw as Point | undefined)?.label ?? '', 80),
            label: ({ dataset, raw }) => `${dataset.label}: ${(raw as Point).value}`,
          },
        },
      },
    },
  };
}
