import { sqlString } from '../language/quoting';
import { CassiopeiaError } from '../protocol/failure';

/** Something that is SQL already: a `Column`. */
export abstract class SqlExpression {
  abstract toSql(): string;
}

/** A JavaScript value that can be written as SQL. A plain object is a struct. */
export type Literal =
  | null
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Date
  | Uint8Array
  | SqlExpression
  | readonly Literal[]
  | ReadonlySet<Literal>
  | ReadonlyMap<Literal, Literal>
  | { readonly [field: string]: Literal };

function numberSql(value: number): string {
  if (Object.is(value, -0)) return "CAST('-0.0' AS DOUBLE)";
  if (!Number.isFinite(value)) return `CAST('${value}' AS DOUBLE)`;
  // The largest double's digits lie just past it, so Spark refuses them as a literal.
  if (Math.abs(value) === Number.MAX_VALUE) return `CAST('${value}' AS DOUBLE)`;
  return Number.isSafeInteger(value) ? String(value) : `${value}D`;
}

function dateSql(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new CassiopeiaError('value', 'An invalid Date cannot be written as SQL.');
  return `TIMESTAMP '${date.toISOString()}'`;
}

const call = (name: string, args: readonly Literal[]): string => `${name}(${args.map(literalSql).join(', ')})`;

function objectSql(value: object): string {
  if (value instanceof SqlExpression) return value.toSql();
  if (value instanceof Date) return dateSql(value);
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString('hex').toUpperCase()}'`;
  if (value instanceof Map) return call('map', [...(value as Map<Literal, Literal>)].flat());
  if (Array.isArray(value) || value instanceof Set) return call('array', [...(value as Iterable<Literal>)]);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) {
    return call('named_struct', Object.entries(value as Record<string, Literal>).flat());
  }
  throw new CassiopeiaError(
    'value',
    `A ${value.constructor.name} cannot be written as SQL. Give a plain value or text.`,
  );
}

export function literalSql(value: Literal): string {
  if (value === null || value === undefined) return 'NULL';
  switch (typeof value) {
    case 'string':
      return sqlString(value);
    case 'boolean':
      return String(value);
    case 'number':
      return numberSql(value);
    case 'bigint':
      return BigInt.asIntN(64, value) === value ? `${value}L` : String(value);
    case 'object':
      return objectSql(value);
    default:
      throw new CassiopeiaError('value', `A ${typeof value} cannot be written as SQL.`);
  }
}
