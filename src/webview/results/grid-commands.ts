import type { CellBlock } from '../../protocol/result-requests';
import type { CopyFormatName } from '../../protocol/results-page';
import type { OpenCell, RowEditing } from '../editing/row-editing';
import type { Holding } from '../editing/use-held-changes';
import { request, tell } from '../extension';
import type { WindowedGrid } from '../grid/windowed-grid';
import type { Menu, MenuItem } from './context-menu';
import type { Arranging } from './use-arrangement';
import { storedPart } from './use-selection';

export interface GridContext {
  readonly tabId: string;
  readonly grid: WindowedGrid;
  readonly arranging: Arranging;
  /** Both are present where rows can be edited; otherwise `obstacle` says why not. */
  readonly holding?: Holding;
  readonly editing?: RowEditing;
  readonly obstacle?: string;
  readonly openEditor: (cell: OpenCell) => void;
  /** Shows what a step throws. */
  readonly attempt: (step: () => unknown) => void;
}

const COPIES: readonly (readonly [CopyFormatName, string])[] = [
  ['withHeaders', 'Copy with Headers'],
  ['csv', 'Copy as CSV'],
  ['json', 'Copy as JSON'],
  ['markdown', 'Copy as Markdown'],
  ['insert', 'Copy as INSERT'],
];

/** What the keys and the context menu do in a result's grid. */
export class GridCommands {
  constructor(private readonly context: GridContext) {}

  copy(format: CopyFormatName): void {
    const { tabId, grid, attempt } = this.context;
    attempt(() => {
      if (this.stored) tell('cells/copy', { tabId, ...this.stored, format });
      else if (grid.selection) throw new Error('A new row can be copied once it is saved. Duplicate Rows works now.');
    });
  }

  /** Edits the cell where that is possible, and otherwise shows its whole value. */
  open(): void {
    const cell = this.context.editing?.activeCell();
    if (cell && !cell.obstacle) this.context.openEditor(cell);
    else this.view();
  }

  /** Says whether the key means something here. */
  press(key: string): boolean {
    const { holding, grid, arranging, attempt } = this.context;
    const steps: Record<string, (() => unknown) | undefined> = {
      'Alt+Enter': () => this.view(),
      'Ctrl+f': () => arranging.setFilterColumn(grid.selection?.firstColumn ?? 0),
      F2: () => this.edit(),
      Delete: () => this.editing.fill(null),
      Backspace: () => this.edit(''),
      'Ctrl+Delete': () => this.editing.deleteRows(),
      'Ctrl+Backspace': () => this.editing.deleteRows(),
      'Ctrl+v': () => this.paste(),
      'Ctrl+z': holding?.undo,
      'Ctrl+y': holding?.redo,
      'Ctrl+Shift+z': holding?.redo,
      'Ctrl+s': holding?.save,
    };
    const step = key.length === 1 && key !== ' ' ? () => this.edit(key) : steps[key];
    if (step) attempt(step);
    return step !== undefined;
  }

  menu(x: number, y: number): Menu {
    const { grid, arranging, editing, holding, attempt } = this.context;
    const item = (label: string, step: () => unknown, keys?: string): MenuItem => ({
      label,
      keys,
      run: () => attempt(step),
    });
    const { selection } = grid;
    const column = selection?.firstColumn ?? 0;
    const single = selection?.firstRow === selection?.lastRow && column === selection?.lastColumn;
    const value = single ? grid.rowAt(selection.firstRow)?.stored?.[column] : undefined;
    const sameValue = { column, operator: value === null ? 'null' : '=', text: value ?? '' } as const;
    return {
      x,
      y,
      groups: [
        this.stored
          ? [
              item('Copy', () => this.copy('plain'), 'Ctrl+C'),
              ...COPIES.map(([format, label]) => item(label, () => this.copy(format))),
            ]
          : [],
        [
          value !== undefined && item('Open Value', () => this.view(), 'Alt+Enter'),
          item('Sort Ascending', () => arranging.sortBy(column, false)),
          item('Sort Descending', () => arranging.sortBy(column, true)),
          item('Filter…', () => arranging.setFilterColumn(column), 'Ctrl+F'),
          value !== undefined && item('Filter by This Value', () => arranging.addFilter(sameValue)),
        ],
        editing && selection
          ? [
              single && item('Edit', () => this.edit(), 'F2'),
              item('Set to Null', () => editing.fill(null), 'Delete'),
              item('Paste', () => this.paste(), 'Ctrl+V'),
              item('Paste as New Rows', async () => editing.pasteAsNewRows(await request('clipboard/rows', {}))),
            ]
          : [],
        editing && selection
          ? [
              item('Duplicate Rows', () => editing.duplicateRows()),
              item('Delete Rows', () => editing.deleteRows(), 'Ctrl+Delete'),
              holding?.changes.pending.length !== 0 && item('Revert Rows', () => editing.revertRows()),
            ]
          : [],
      ],
    };
  }

  private get stored(): CellBlock | undefined {
    return storedPart(this.context.grid.selection, this.context.holding?.overlay.added.length ?? 0);
  }

  private get editing(): RowEditing {
    if (!this.context.editing) throw new Error(this.context.obstacle ?? 'These rows cannot be edited.');
    return this.context.editing;
  }

  private view(): void {
    if (this.stored) tell('cells/open', { tabId: this.context.tabId, ...this.stored });
  }

  private edit(typed?: string): void {
    const cell = this.editing.activeCell();
    if (cell?.obstacle) throw new Error(cell.obstacle);
    if (cell) this.context.openEditor({ ...cell, typed });
  }

  private async paste(): Promise<void> {
    const { editing } = this;
    await editing.paste(await request('clipboard/rows', {}));
  }
}
