import { decimal, type DataType } from '../types/data-type';
import type { FunctionEntry } from './definition';

const SHORTHAND_KINDS = [
  'boolean',
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'string',
  'binary',
  'date',
  'timestamp',
] as const;

/** `int(x)` is `CAST(x AS INT)`. */
export const CAST_SHORTHANDS: ReadonlyMap<string, DataType> = new Map<string, DataType>([
  ...SHORTHAND_KINDS.map((kind) => [kind, { kind }] as const),
  ['decimal', decimal(10, 0)],
]);

/** The functions that the analyser resolves by itself, since they need more than the values of their arguments. */
export const specialForms: readonly FunctionEntry[] = [
  {
    name: 'ttl',
    signature: 'ttl(column)',
    summary: 'The seconds that a stored cell has left to live, or null.',
    arity: [1, 1],
  },
  {
    name: 'writetime',
    signature: 'writetime(column)',
    summary: 'When a stored cell was written, in microseconds since 1970.',
    arity: [1, 1],
  },
  {
    name: 'grouping',
    signature: 'grouping(column)',
    summary: "1 where the row's grouping set leaves the column out, else 0.",
    arity: [1, 1],
  },
  {
    name: 'grouping_id',
    signature: 'grouping_id([column, …])',
    summary: 'The grouping of each column, as the bits of one number.',
    arity: [0, 62],
  },
  {
    name: 'current_database',
    aliases: ['current_schema'],
    signature: 'current_database()',
    summary: 'The keyspace in use.',
    arity: [0, 0],
  },
  ...[...CAST_SHORTHANDS.keys()].map((name): FunctionEntry => ({
    name,
    signature: `${name}(value)`,
    summary: `The value cast to ${name}.`,
    arity: [1, 1],
  })),
];
