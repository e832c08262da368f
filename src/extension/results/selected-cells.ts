import { parse, stringify } from 'lossless-json';
import * as vscode from 'vscode';
import type { CellFormat, RowWindow } from '../../protocol/results';
import type { CellRange } from '../../protocol/results-page';
import { registerCommands } from '../ui/commands';
import { counted } from '../ui/figures';
import { refuse } from '../ui/prompts';
import { COPY_FORMATS, type CopyFormat } from './copy-formats';
import type { ResultBoard } from './result-board';

const MOST_CELLS = 1_000_000;
const ROWS_AT_ONCE = 5000;
const VALUE_SCHEME = 'cassiopeia-value';

/** Copies and opens the cells that are selected in the grid. They come from the engine, so they are whole. */
export class SelectedCells implements vscode.Disposable {
  range?: CellRange;
  private readonly values = new Map<string, string>();
  private opened = 0;
  private readonly registrations = vscode.Disposable.from(
    registerCommands({
      copyCells: () => this.copy(COPY_FORMATS.plain),
      copyWithHeaders: () => this.copy(COPY_FORMATS.withHeaders),
      copyAsCsv: () => this.copy(COPY_FORMATS.csv),
      copyAsJson: () => this.copy(COPY_FORMATS.json),
      copyAsMarkdown: () => this.copy(COPY_FORMATS.markdown),
      openValue: () => this.open(),
    }),
    vscode.workspace.registerTextDocumentContentProvider(VALUE_SCHEME, {
      provideTextDocumentContent: (uri) => this.values.get(uri.query),
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === VALUE_SCHEME && this.values.delete(uri.query)),
  );

  constructor(private readonly board: ResultBoard) {}

  async copy(format: CopyFormat): Promise<void> {
    const range = this.selection();
    const columns = this.board.outcomeOf(range.tabId).columns.slice(range.firstColumn, range.lastColumn + 1);
    const cells = columns.length * (range.lastRow - range.firstRow + 1);
    if (cells > MOST_CELLS) refuse(`Up to ${counted(MOST_CELLS, 'cell')} can be copied at once. Select fewer.`);
    await vscode.env.clipboard.writeText(format.write(columns, await this.read(range, format.cells)));
    vscode.window.setStatusBarMessage(`Copied ${counted(cells, 'cell')}`, 3000);
  }

  /** Shows the first cell in a read-only editor: a nested value as indented JSON, anything else as its text. */
  async open(): Promise<void> {
    const range = this.selection();
    const cell = { ...range, lastRow: range.firstRow, lastColumn: range.firstColumn };
    const json = (await this.read(cell, 'json'))[0]?.[0] ?? 'null';
    const nested = /^[[{]/.test(json);
    const text = nested ? stringify(parse(json), undefined, 2) : (await this.read(cell, 'display'))[0]?.[0];
    const column = this.board.outcomeOf(range.tabId).columns[range.firstColumn]?.name ?? '';
    const path = `/${column.replace(/[\\/]/g, '_')}, row ${range.firstRow + 1}.${nested ? 'json' : 'txt'}`;
    const query = String(++this.opened);
    this.values.set(query, text ?? 'null');
    await vscode.window.showTextDocument(vscode.Uri.from({ scheme: VALUE_SCHEME, path, query }), { preview: true });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private selection(): CellRange {
    return this.range ?? refuse('Select cells in a result first.');
  }

  private async read(range: CellRange, format: CellFormat): Promise<RowWindow['rows']> {
    const cells: (string | null)[][] = [];
    for (let offset = range.firstRow; offset <= range.lastRow; offset += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, range.lastRow + 1 - offset);
      const { rows } = await this.board.rows(range.tabId, offset, count, format);
      cells.push(...rows.map((row) => row.slice(range.firstColumn, range.lastColumn + 1)));
    }
    return cells;
  }
}
