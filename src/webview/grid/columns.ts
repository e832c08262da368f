// Headers and cells are built from text nodes alone, so that markup in a name or a value stays text.
import type { Column } from 'slickgrid';
import type { ResultColumn } from '../../protocol/results';
import type { Row } from './row-cache';

const LONGEST_SHOWN = 500;
const WIDEST = 420;

const KEYS: Partial<Record<string, { icon: string; label: string }>> = {
  partitionKey: { icon: 'key', label: 'partition key' },
  clustering: { icon: 'list-ordered', label: 'clustering key' },
};

function span(className: string, text = ''): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent: text });
}

function shortened(text: string): string {
  const start = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return start.replace(/\r\n?|\n/g, '↵');
}

function cell(value: string | null | undefined): HTMLElement {
  if (value === null) return span('null', 'null');
  const element = span('value', shortened(value ?? ''));
  if (value && value.length > 20)
    element.title = value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value;
  return element;
}

function header({ name, type, origin }: ResultColumn): HTMLElement {
  const key = origin && KEYS[origin.role];
  const label = span('column-label');
  if (key) label.append(Object.assign(span(`codicon codicon-${key.icon}`), { role: 'img', ariaLabel: key.label }));
  label.append(span('column-name', name));
  const element = span('column-header');
  element.title = [name, origin?.cqlType ?? type, key?.label].filter(Boolean).join('\n');
  element.append(label, span('column-type', type));
  return element;
}

/** Measures text in the fonts of the grid's cells and headers. */
function measurer(container: HTMLElement): (text: string, font: 'cell' | 'header') => number {
  const context = document.createElement('canvas').getContext('2d');
  const fonts = { cell: getComputedStyle(container).font, header: `600 ${getComputedStyle(document.body).font}` };
  return (text, font) => {
    if (!context) return text.length * 8;
    context.font = fonts[font];
    return context.measureText(text.slice(0, 100)).width;
  };
}

export const rowNumberWidth = (rowCount: number): number => 22 + 8 * Math.max(String(rowCount).length, 2);

/** The row numbers, then each column at a width that fits the rows given. */
export function gridColumns(
  container: HTMLElement,
  columns: readonly ResultColumn[],
  rows: readonly Row[],
  rowCount: number,
): Column[] {
  const measure = measurer(container);
  const rowNumbers: Column = {
    id: 'row',
    field: 'row',
    name: '',
    width: rowNumberWidth(rowCount),
    cssClass: 'row-number',
    focusable: false,
    selectable: false,
    resizable: false,
    formatter: (row) => span('', String(row + 1)),
  };
  const values = columns.map((column, index): Column => {
    const widths = rows.map((row) => measure(row[index] ?? 'null', 'cell'));
    const headerWidth = Math.max(measure(column.name, 'header') + 18, Math.min(measure(column.type, 'header'), 160));
    const alignment = column.numeric ? 'numeric' : undefined;
    return {
      id: String(index),
      field: String(index),
      name: header(column),
      width: Math.ceil(Math.min(Math.max(50, headerWidth, ...widths) + 22, WIDEST)),
      cssClass: alignment,
      headerCssClass: alignment,
      formatter: (_row, _cell, value: string | null | undefined) => cell(value),
    };
  });
  return [rowNumbers, ...values];
}
