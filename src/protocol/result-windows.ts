import type { EngineApi, RequestOptions } from './engine-api';
import type { CellFormat, RowWindow } from './results';

/** What a reader of a whole result passes as `firstRows`, so that rows flow before the query has read them all. */
export const FIRST_WINDOW_ROWS = 1000;
const PROBE_ROWS = 20;
const MOST_WINDOW_ROWS = 10_000;
const WINDOW_CHARACTERS = 4_000_000;

/**
 * Gives a result window by window, to its end, and then closes it. The next window is asked for only when it is
 * wanted, and its size follows the width of the rows so far.
 */
export async function* resultWindows(
  engine: EngineApi,
  resultId: string,
  format: CellFormat,
  options?: RequestOptions,
): AsyncGenerator<RowWindow, void> {
  try {
    for (let offset = 0, count = PROBE_ROWS; ;) {
      const window = await engine.request('result/rows', { resultId, offset, count, format }, options);
      yield window;
      offset += window.rows.length;
      if (window.complete && offset >= window.rowCount) return;
      let characters = 1;
      for (const row of window.rows) for (const cell of row) characters += 8 + (cell?.length ?? 0);
      count = Math.min(MOST_WINDOW_ROWS, 1 + Math.floor((window.rows.length * WINDOW_CHARACTERS) / characters));
    }
  } finally {
    await engine.request('result/close', { resultId });
  }
}
