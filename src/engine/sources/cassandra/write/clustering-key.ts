import type { CqlType } from '../../../types/cql-type';
import { dataTypeOf, fieldsOf } from '../../../types/cql-types';
import { containsType } from '../../../types/data-type';
import { parseDecimal } from '../../../types/decimal-text';
import type { Row, Value } from '../../../types/value';
import { encodeValue } from '../../../types/wire';
import type { Bound } from '../transport/messages';

function withoutTrailingZeros(text: string): string {
  const { unscaled = 0n, scale = 0 } = parseDecimal(text) ?? {};
  const digits = String(unscaled);
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return unscaled === 0n ? '0' : `${digits.slice(0, end)}E${digits.length - end - scale}`;
}

function withLeastScale(value: Value | undefined, type: CqlType): Value {
  if (value === null || value === undefined) return null;
  const parts = value as Row;
  switch (type.kind) {
    case 'decimal':
      return withoutTrailingZeros(value as string);
    case 'list':
    case 'set':
    case 'vector':
      return parts.map((part) => withLeastScale(part, type.element));
    case 'map':
      return parts.map((pair) => withLeastScale(pair, { kind: 'tuple', elements: [type.key, type.value] }));
    case 'tuple':
    case 'udt':
      return fieldsOf(type).map((field, index) => withLeastScale(parts[index], field.type));
    default:
      return value;
  }
}

/** Gives the bytes by which a clustering value is told from others: to the server, 1.0 and 1.00 are one key. */
export function clusteringIdentity(type: CqlType): (value: Value | undefined, bytes: Bound) => Bound {
  const hasDecimals = containsType(dataTypeOf(type), ({ kind }) => kind === 'cqlDecimal');
  return hasDecimals ? (value) => encodeValue(withLeastScale(value, type), type) : (_, bytes) => bytes;
}
