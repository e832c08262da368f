import { duckLiteral } from '../../store/duckdb-sql';
import { STRING, arrayOf, mapOf, structOf, type MapType, type StructType } from '../../types/data-type';
import { failArgument } from '../coercion';
import type { Fragment, ScalarFunction, SqlWriter } from '../definition';
import { binding } from '../misc/define';
import { failWhen, reuseAll, structSql } from '../misc/sql-forms';
import { arrayAt, keyType, mapAt, sharedType } from './argument-types';
import { holdsNull, joined, keysOf, listOf, mapSql, transformList, valuesOf } from './list-sql';

const entryType = ({ key, value }: MapType): StructType =>
  structOf([
    { name: 'key', type: key },
    { name: 'value', type: value },
  ]);

/** DuckDB's own entries, whose fields are named key and value. */
export const entriesOf = (map: Fragment): Fragment => listOf(`map_entries(${map.sql})`, entryType(map.type as MapType));

function fromEntries(entries: Fragment, type: MapType, writer: SqlWriter): string {
  const field = (index: number): string => transformList(entries, writer, ({ sql }) => `${sql}.f${index}`);
  const map = mapSql(listOf(field(0), type.key), listOf(field(1), type.value), writer);
  return `(CASE WHEN NOT ${holdsNull(entries)} THEN ${map} END)`;
}

export const maps: readonly ScalarFunction[] = [
  {
    name: 'map_keys',
    signature: 'map_keys(map)',
    summary: 'The keys, as an array.',
    arity: [1, 1],
    bind: (call) => binding(arrayOf(mapAt(call, 0).key), undefined, ([map]) => keysOf(map).sql),
  },
  {
    name: 'map_values',
    signature: 'map_values(map)',
    summary: 'The values, as an array.',
    arity: [1, 1],
    bind: (call) => binding(arrayOf(mapAt(call, 0).value), undefined, ([map]) => valuesOf(map).sql),
  },
  {
    name: 'map_entries',
    signature: 'map_entries(map)',
    summary: 'An array of structs with the fields key and value.',
    arity: [1, 1],
    bind: (call) =>
      binding(arrayOf(entryType(mapAt(call, 0))), undefined, ([map], writer) =>
        transformList(entriesOf(map), writer, ({ sql }) => structSql([`${sql}.key`, `${sql}.value`])),
      ),
  },
  {
    name: 'map_from_arrays',
    signature: 'map_from_arrays(keys, values)',
    summary: 'A map from two arrays of the same length.',
    arity: [2, 2],
    bind: (call) =>
      binding(mapOf(keyType(call, arrayAt(call, 0).element), arrayAt(call, 1).element), undefined, ([a, b], writer) =>
        reuseAll(writer, [a, b], (keys, values) =>
          failWhen(
            `len(${keys.sql}) <> len(${values.sql})`,
            'map_from_arrays needs as many values as keys.',
            mapSql(keys, values, writer),
          ),
        ),
      ),
  },
  {
    name: 'map_from_entries',
    signature: 'map_from_entries(entries)',
    summary: 'A map from an array of structs of a key and a value.',
    arity: [1, 1],
    bind(call) {
      const { element } = arrayAt(call, 0);
      const [key, value, extra] = element.kind === 'struct' ? element.fields : [];
      if (!key || !value || extra) failArgument(call, 0, 'an array of structs with two fields');
      const type = mapOf(keyType(call, key.type), value.type);
      return binding(type, undefined, ([array], writer) =>
        writer.reuse(array, (entries) => fromEntries(entries, type, writer)),
      );
    },
  },
  {
    name: 'map_concat',
    signature: 'map_concat(map, …)',
    summary: 'One map with the entries of all. A repeated key is an error.',
    arity: [0, Infinity],
    bind(call) {
      const types = call.args.map((_, index) => mapAt(call, index));
      if (types.length === 0) return binding(mapOf(STRING, STRING), [], () => duckLiteral([], mapOf(STRING, STRING)));
      const type = sharedType(call, types) as MapType;
      return binding(
        type,
        types.map(() => type),
        (operands, writer) =>
          reuseAll(writer, operands, (first, ...others) =>
            mapSql(
              joined(keysOf(first), ...others.map(keysOf)),
              joined(valuesOf(first), ...others.map(valuesOf)),
              writer,
            ),
          ),
      );
    },
  },
];
