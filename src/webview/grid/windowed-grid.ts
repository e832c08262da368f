import { SlickCellRangeSelector, SlickCellSelectionModel, SlickGrid, SlickRange } from 'slickgrid';
import type { ResultColumn, ResultState, RowWindow } from '../../protocol/results';
import { request, tell } from '../extension';
import { gridColumns, rowNumberWidth } from './columns';
import { type Row, RowCache } from './row-cache';
import { selectionFigures } from './selection-figures';

/** Rows beyond the viewport to have at hand. Near the end of a result that is not whole, they make it read on. */
const MARGIN_ROWS = 60;

type Extent = Pick<ResultState, 'rowCount' | 'complete'>;

interface Listener {
  readonly onFailure: (message: string) => void;
  readonly onSelect: (figures: readonly string[]) => void;
}

/** A SlickGrid over a result that stays in the engine. Its column 0 holds the row numbers. */
export class WindowedGrid {
  private readonly grid: SlickGrid;
  private readonly selection: SlickCellSelectionModel;
  private readonly cache: RowCache;
  private readonly resizes: ResizeObserver;
  private extent: Extent = { rowCount: 0, complete: true };
  private fitted = false;
  private disposed = false;

  constructor(
    private readonly container: HTMLElement,
    private readonly tabId: string,
    private readonly columns: readonly ResultColumn[],
    private readonly listener: Listener,
  ) {
    this.cache = new RowCache((offset, count) => request('tab/rows', { tabId, offset, count }), {
      onLoad: (firstRow, window) => this.show(firstRow, window),
      onFailure: listener.onFailure,
    });
    const data = {
      getLength: (): number => this.extent.rowCount,
      getItem: (index: number): Row | undefined => this.cache.row(index),
      getItemMetadata: (): null => null,
    };
    this.grid = new SlickGrid(container, data, gridColumns(container, columns, [], 0), {
      enableHtmlRendering: false,
      enableColumnReorder: false,
      rowHeight: 22,
      nonce: document.querySelector<HTMLScriptElement>('script[nonce]')?.nonce,
    });
    const selectionCss = { border: '1px solid var(--vscode-focusBorder)' } as CSSStyleDeclaration;
    const cellRangeSelector = new SlickCellRangeSelector({ selectionCss });
    this.selection = new SlickCellSelectionModel({ selectActiveCell: true, cellRangeSelector });
    this.grid.setSelectionModel(this.selection);
    this.listen();
    this.resizes = new ResizeObserver(() => {
      this.grid.resizeCanvas();
      this.fetchVisible();
    });
    this.resizes.observe(container);
  }

  setExtent({ rowCount, complete }: Extent): void {
    // The page's state and a window of rows can overtake each other, and a result never shrinks.
    if (rowCount < this.extent.rowCount) return;
    this.extent = { rowCount, complete };
    const [rowNumbers, ...values] = this.grid.getColumns();
    if (rowNumbers && rowNumbers.width !== rowNumberWidth(rowCount)) {
      this.grid.setColumns([{ ...rowNumbers, width: rowNumberWidth(rowCount) }, ...values]);
    }
    this.grid.updateRowCount();
    this.grid.render();
    this.fetchVisible();
  }

  /** The extension keeps one selection, for the commands of the context menu. */
  reportSelection(): void {
    const range = this.selection.getSelectedRanges()[0];
    if (!range) return;
    const { fromRow: firstRow, toRow: lastRow, fromCell, toCell } = range;
    const cells = { firstRow, lastRow, firstColumn: fromCell - 1, lastColumn: toCell - 1 };
    tell('cells/select', { tabId: this.tabId, ...cells });
    this.listener.onSelect(selectionFigures(cells, this.columns, (index) => this.cache.row(index)));
  }

  dispose(): void {
    this.disposed = true;
    this.resizes.disconnect();
    this.grid.destroy();
  }

  private listen(): void {
    const { grid } = this;
    grid.onViewportChanged.subscribe(() => this.fetchVisible());
    this.selection.onSelectedRangesChanged.subscribe(() => this.reportSelection());
    grid.onDblClick.subscribe((_event, { cell }) => cell > 0 && tell('cells/open', {}));
    grid.onHeaderClick.subscribe((_event, { column }) => {
      const cell = grid.getColumnIndex(column.id);
      this.select(0, cell || 1, this.extent.rowCount - 1, cell || this.columns.length);
    });
    grid.onClick.subscribe((event, { row, cell }) => {
      const anchor = event.shiftKey ? grid.getActiveCell() : null;
      if (cell > 0 && !anchor) return;
      event.stopImmediatePropagation();
      if (cell === 0) this.select(anchor?.row ?? row, 1, row, this.columns.length);
      else if (anchor) this.select(anchor.row, anchor.cell, row, cell);
    });
    grid.onContextMenu.subscribe((event) => {
      const at = grid.getCellFromEvent(event);
      if (!at || this.selection.getSelectedRanges().some((range) => range.contains(at.row, at.cell))) return;
      this.select(at.row, at.cell || 1, at.row, at.cell || this.columns.length);
    });
    this.container.addEventListener('keydown', (event) => this.onKeyDown(event), { capture: true });
  }

  private onKeyDown(event: KeyboardEvent): void {
    const key = `${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.key.toLowerCase()}`;
    // Tab leaves the grid, where SlickGrid would walk through a million cells first.
    if (key === 'tab') return event.stopPropagation();
    if (key === 'Ctrl+c') tell('cells/copy', {});
    else if (key === 'Ctrl+a') this.select(0, 1, this.extent.rowCount - 1, this.columns.length);
    else if (key === 'enter') tell('cells/open', {});
    else if (key.startsWith('arrow') && !this.grid.getActiveCell()) this.select(0, 1, 0, 1);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  private select(fromRow: number, fromCell: number, toRow: number, toCell: number): void {
    if (toRow < 0) return;
    if (!this.grid.getActiveCell()) this.grid.setActiveCell(Math.max(fromRow, this.grid.getViewport().top), fromCell);
    this.selection.setSelectedRanges([new SlickRange(fromRow, fromCell, toRow, toCell)]);
    this.grid.focus();
  }

  private fetchVisible(): void {
    const { top, bottom } = this.grid.getViewport();
    const { rowCount, complete } = this.extent;
    const last = Math.min(bottom + MARGIN_ROWS, complete ? rowCount - 1 : rowCount);
    if (last >= 0) this.cache.want(top - MARGIN_ROWS, last);
  }

  private show(firstRow: number, window: RowWindow): void {
    if (this.disposed) return;
    if (!this.fitted) this.grid.setColumns(gridColumns(this.container, this.columns, window.rows, window.rowCount));
    this.fitted = true;
    this.grid.invalidateRows(window.rows.map((_, index) => firstRow + index));
    this.setExtent(window.rowCount < this.extent.rowCount ? this.extent : window);
  }
}
