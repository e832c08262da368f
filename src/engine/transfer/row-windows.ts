import { readRows } from '../results/stored-result';
import type { LocalTable, Store } from '../store/store';
import type { Row, Value } from '../types/value';

const FIRST_ROWS = 16;
const MOST_ROWS = 16_384;
const WINDOW_BYTES = 4_000_000;

/** Near enough to a value's size on the wire to bound what is held at one time. */
export function roughSize(value: Value | undefined): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 4 + value.length;
  return Array.isArray(value) ? (value as Row).reduce<number>((sum, part) => sum + roughSize(part), 4) : 8;
}

/** A local table's rows from `offset` on, in windows whose size follows the width of the rows. */
export async function* rowWindows(
  store: Store,
  table: LocalTable,
  signal: AbortSignal,
  offset = 0,
): AsyncGenerator<Row[], void> {
  for (let count = FIRST_ROWS; ;) {
    const rows = await readRows(store, table, offset, count, signal);
    if (rows.length > 0) yield rows;
    if (rows.length < count) return;
    offset += count;
    count = Math.min(MOST_ROWS, count * 4, Math.ceil((count * WINDOW_BYTES) / roughSize(rows)));
  }
}
