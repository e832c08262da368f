import { keyText } from '../partition-key';
import { packValues } from '../transport/packed-values';
import type { EncodedRow } from './row-encoder';

/** A row while it waits to be sent. Thousands do, and one buffer for each keeps the garbage collector's work small. */
export interface PackedRow extends Omit<EncodedRow, 'values'> {
  readonly values: Buffer;
  /** Equal for rows that write the same static values. */
  readonly statics: string;
}

export function packRow({ statement, values, partition, key }: EncodedRow): PackedRow {
  let statics = '';
  for (const marker of statement.staticMarkers)
    statics += values[marker] === undefined ? 'unset' : keyText([values[marker]]);
  return { statement, values: packValues(values), partition, key, statics };
}

export const bytesOf = (rows: readonly PackedRow[]): number => rows.reduce((sum, row) => sum + row.values.length, 0);
