import type { RowChange } from '../../protocol/result-requests';
import { LONGEST_GRID_CELL } from '../../protocol/results';
import type { Row } from './row-cache';

/** A row as the grid draws it, with any change that is held for it. */
export interface ShownRow {
  /** Absent for a new row. */
  readonly stored?: Row;
  readonly change?: RowChange & { readonly id: string };
  readonly fault?: string;
  readonly cellFaults?: Readonly<Record<number, string>>;
}

/** Changes that are drawn over a result. New rows stand above it, since its end may not have been read. */
export interface Overlay {
  readonly added: readonly ShownRow[];
  readonly over: (stored: Row) => ShownRow;
}

export const NO_OVERLAY: Overlay = { added: [], over: (stored) => ({ stored }) };

/** Undefined for a cell of a new row that has been given no value. */
export function cellOf({ stored, change }: ShownRow, column: number): string | null | undefined {
  return change && column in change.cells ? change.cells[column] : stored?.[column];
}

/** Whether the cell shows only the start of its stored value, which must then never be written back. */
export const isCut = ({ stored, change }: ShownRow, column: number): boolean =>
  !(change && column in change.cells) && (stored?.[column]?.length ?? 0) > LONGEST_GRID_CELL;
