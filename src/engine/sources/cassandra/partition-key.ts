import type { Bound } from './transport/messages';

export const LONGEST_KEY = 65535;

/** Why the server would refuse these bytes as a partition key, if it would. No stored row has such a key. */
export function partitionKeyFault(parts: readonly Bound[]): 'null' | 'empty' | 'too long' | undefined {
  // Each part of a composite key is stored with three more bytes.
  let length = parts.length > 1 ? parts.length * 3 : 0;
  for (const part of parts) {
    if (!part) return 'null';
    length += part.length;
  }
  return length === 0 ? 'empty' : length > LONGEST_KEY ? 'too long' : undefined;
}

/** A text that is equal for equal bytes, for use in maps. */
export function keyText(parts: readonly Bound[]): string {
  let text = '';
  for (const part of parts) text += part ? `${part.length}:${part.toString('latin1')}` : '-';
  return text;
}
