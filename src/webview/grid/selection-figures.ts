import type { ResultColumn } from '../../protocol/results';
import type { CellRange } from '../../protocol/results-page';
import type { Row } from './row-cache';

const MOST_SUMMED = 50_000;

/** Adds the digits that are shown, exactly. Undefined if a value is not plain digits, as NaN and 1.0E10 are not. */
function exactSum(texts: readonly string[]): string | undefined {
  if (!texts.every((text) => /^-?\d+(\.\d+)?$/.test(text))) return undefined;
  const parts = texts.map((text) => text.split('.'));
  const scale = parts.reduce((most, [, fraction = '']) => Math.max(most, fraction.length), 0);
  const total = parts.reduce(
    (sum, [whole, fraction = '']) => sum + BigInt(`${whole}${fraction.padEnd(scale, '0')}`),
    0n,
  );
  const digits = String(total < 0n ? -total : total).padStart(scale + 1, '0');
  return `${total < 0n ? '-' : ''}${scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`}`;
}

/** The count of the selected cells, and the sum of their numbers where every one of them is at hand. */
export function selectionFigures(
  range: Omit<CellRange, 'tabId'>,
  columns: readonly ResultColumn[],
  rowAt: (index: number) => Row | undefined,
): string[] {
  const { firstRow, lastRow, firstColumn, lastColumn } = range;
  const cells = (lastRow - firstRow + 1) * (lastColumn - firstColumn + 1);
  if (cells === 1) return [];
  const count = `${cells.toLocaleString('en')} cells`;
  if (cells > MOST_SUMMED) return [count];
  const numbers: string[] = [];
  for (let index = firstRow; index <= lastRow; index++) {
    const row = rowAt(index);
    if (!row) return [count];
    row.forEach((cell, column) => {
      if (cell !== null && column >= firstColumn && column <= lastColumn && columns[column]?.numeric)
        numbers.push(cell);
    });
  }
  const sum = numbers.length > 0 ? exactSum(numbers) : undefined;
  return sum === undefined ? [count] : [count, `sum ${sum}`];
}
