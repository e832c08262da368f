// Headers and cells are built from text nodes alone, so that markup in a name or a value stays text.
import type { Column, FormatterResultWithHtml } from 'slickgrid';
import type { Arrangement } from '../../protocol/result-requests';
import type { ResultColumn } from '../../protocol/results';
import { shortened } from '../wording';
import type { Row } from './row-cache';
import { cellOf, type ShownRow } from './shown-row';

const LONGEST_SHOWN = 500;
const WIDEST = 420;

const KEYS: Partial<Record<string, { icon: string; label: string }>> = {
  partitionKey: { icon: 'key', label: 'partition key' },
  clustering: { icon: 'list-ordered', label: 'clustering key' },
};

function span(className: string, text = ''): HTMLElement {
  return Object.assign(document.createElement('span'), { className, textContent: text });
}

function cellContent(value: string | null | undefined): HTMLElement {
  if (value === null) return span('null', 'null');
  const text = shortened(value ?? '', LONGEST_SHOWN);
  const element = span('value', text.replace(/\r\n?|\n/g, '↵'));
  if (text.length > 20) element.title = text;
  return element;
}

function cell(row: ShownRow, column: number): FormatterResultWithHtml {
  const value = cellOf(row, column);
  const fault = row.cellFaults?.[column];
  const changed = value !== row.stored?.[column];
  const html = cellContent(value);
  if (fault) html.removeAttribute('title');
  const was = changed && row.stored ? `Was: ${shortened(row.stored[column] ?? 'null', LONGEST_SHOWN)}` : '';
  return { html, addClasses: fault ? 'faulty' : changed ? 'changed' : '', toolTip: fault ?? was };
}

function rowHeading({ stored, change, fault }: ShownRow, number: number): HTMLElement {
  const mark = (icon: string, label: string): HTMLElement =>
    Object.assign(span(`codicon codicon-${icon}`), { role: 'img', ariaLabel: label, title: label });
  if (fault) return mark('error', fault);
  if (!stored) return mark('add', 'New row');
  return change?.kind === 'delete' ? mark('trash', 'To be deleted') : span('', String(number));
}

/** These are for the mouse. The keyboard reaches the same actions through the context menu. */
function headerButton(action: 'sort' | 'filter', title: string): HTMLElement {
  const button = Object.assign(document.createElement('button'), { title, tabIndex: -1 });
  button.dataset.action = action;
  return button;
}

/** Shows on a column's header how the rows are sorted and filtered by it. */
export function markHeader(element: HTMLElement, column: number, { sort, filters }: Arrangement): void {
  const key = sort.find((candidate) => candidate.column === column);
  const filtered = filters.some((filter) => filter.column === column);
  const sortButton = headerButton('sort', 'Sort. Shift+click adds to the sort');
  const sortIcon = key ? (key.descending ? 'arrow-down' : 'arrow-up') : 'arrow-swap';
  sortButton.className = `codicon codicon-${sortIcon}${key ? ' in-use' : ''}`;
  const filterButton = headerButton('filter', 'Filter');
  filterButton.className = `codicon codicon-${filtered ? 'filter-filled in-use' : 'filter'}`;
  const buttons = span('column-buttons');
  buttons.append(sortButton, filterButton);
  element.querySelector('.column-buttons')?.remove();
  element.append(buttons);
  element.ariaSort = key ? (key.descending ? 'descending' : 'ascending') : null;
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
  addedRows: () => number,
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
    formatter: (index, _cell, _value, _column, row: ShownRow) => rowHeading(row, index + 1 - addedRows()),
  };
  const values = columns.map((column, index): Column => {
    const widths = rows.map((row) => measure(row[index] ?? 'null', 'cell'));
    const headerWidth = Math.max(
      measure(column.name, 'header') + 18,
      Math.min(measure(column.type, 'header'), 160) + 28,
    );
    const alignment = column.numeric ? 'numeric' : undefined;
    return {
      id: String(index),
      field: String(index),
      name: header(column),
      width: Math.ceil(Math.min(Math.max(50, headerWidth, ...widths) + 22, WIDEST)),
      cssClass: alignment,
      headerCssClass: alignment,
      formatter: (_index, _cell, _value, _column, row: ShownRow) => cell(row, index),
    };
  });
  return [rowNumbers, ...values];
}
