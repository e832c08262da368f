import type { Bound } from './messages';

const [NULL, UNSET] = [-1, -2];

/** A statement's values as a frame holds them: their number, then each behind its length. */
export function packValues(values: readonly Bound[]): Buffer {
  let length = 2;
  for (const value of values) length += 4 + (value?.length ?? 0);
  const packed = Buffer.allocUnsafe(length);
  let at = packed.writeUInt16BE(values.length);
  for (const value of values) {
    at = packed.writeInt32BE(value ? value.length : value === null ? NULL : UNSET, at);
    if (!value) continue;
    packed.set(value, at);
    at += value.length;
  }
  return packed;
}

export function unpackValues(packed: Buffer): Bound[] {
  const values: Bound[] = [];
  for (let at = 2; at < packed.length;) {
    const length = packed.readInt32BE(at);
    at += 4;
    values.push(length === NULL ? null : length === UNSET ? undefined : packed.subarray(at, (at += length)));
  }
  return values;
}
