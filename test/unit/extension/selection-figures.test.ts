import assert from 'node:assert/strict';
import { selectionFigures } from '../../../src/webview/grid/selection-figures';

function figuresOf(...cells: (string | null | undefined)[]) {
  const range = { firstRow: 0, lastRow: cells.length - 1, firstColumn: 0, lastColumn: 0 };
  const rowAt = (index: number) => (cells[index] === undefined ? undefined : [cells[index]]);
  return selectionFigures(range, [{ name: 'n', type: 'decimal', numeric: true }], rowAt);
}

describe("a selection's figures", () => {
  it('has an exact sum', () => {
    assert.deepEqual(figuresOf('12345678901234567.891', null, '0.009'), ['3 cells', 'sum 12345678901234567.900']);
    assert.deepEqual(figuresOf('-0.25', '0.2'), ['2 cells', 'sum -0.05']);
  });

  it('has no sum when a row is not at hand or a value is not plain digits', () => {
    assert.deepEqual([figuresOf('1', undefined), figuresOf('1', 'NaN')], [['2 cells'], ['2 cells']]);
  });
});
