import { cqlName } from '../../language/quoting';
import { CassiopeiaError } from '../../protocol/failure';
import { withName } from '../near-names';
import { cqlTableName } from '../sources/scan-cql';
import { type Column, columnsWithRole, type Table, isKey } from '../sources/table';
import type { CqlField, CqlType } from '../types/cql-type';
import { cqlTypeText, fieldsOf } from '../types/cql-types';
import type { DataType } from '../types/data-type';

/** The CQL type that holds the values of a SQL type. Intervals are kept as their text. */
export function cqlTypeFor(type: DataType, frozen = false): CqlType {
  switch (type.kind) {
    case 'array':
      return { kind: 'list', element: cqlTypeFor(type.element, true), frozen };
    case 'map':
      return { kind: 'map', key: cqlTypeFor(type.key, true), value: cqlTypeFor(type.value, true), frozen };
    case 'struct':
      return { kind: 'tuple', elements: type.fields.map((field) => cqlTypeFor(field.type, true)) };
    case 'binary':
      return { kind: 'blob' };
    case 'cqlDecimal':
      return { kind: 'decimal' };
    case 'cqlTimestamp':
    case 'timestampNtz':
      return { kind: 'timestamp' };
    case 'null':
    case 'string':
    case 'calendarInterval':
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return { kind: 'text' };
    default:
      return { kind: type.kind };
  }
}

/** Makes columns of fields, given a primary key as CQL writes it, such as `(a, b), c`. */
export function keyedColumns(fields: readonly CqlField[], primaryKey: string): Column[] {
  const namesIn = (text: string): string[] =>
    (text.match(/"(?:[^"]|"")*"|[^\s,()]+/g) ?? []).map((name) => name.replace(/^"|"$/g, '').replaceAll('""', '"'));
  const names = namesIn(primaryKey);
  const partitionSize = namesIn(/^\s*\(+((?:"[^"]*"|[^")])*)\)/.exec(primaryKey)?.[1] ?? '').length || 1;
  if (names.length === 0) throw new CassiopeiaError('analysis', 'The primary key names no column.');
  const key = names.map((name, index): Column => {
    const [field] = withName(fields, name, (each) => each.name);
    if (!field) {
      const all = fields.map((each) => each.name).join(', ');
      throw new CassiopeiaError('analysis', `The primary key names ${name}, which is not one of: ${all}.`);
    }
    const type = 'frozen' in field.type ? { ...field.type, frozen: true } : field.type;
    return { name: field.name, type, role: index < partitionSize ? 'partitionKey' : 'clustering' };
  });
  const rest = fields.filter((field) => !key.some(({ name }) => name === field.name));
  return [...key, ...rest.map(({ name, type }): Column => ({ name, type, role: 'regular' }))];
}

type UserType = Extract<CqlType, { kind: 'udt' }>;

/** Each comes after those that it uses. */
function userTypesIn(type: CqlType): UserType[] {
  if ('element' in type) return userTypesIn(type.element);
  if (type.kind === 'map') return [type.key, type.value].flatMap(userTypesIn);
  if (type.kind !== 'tuple' && type.kind !== 'udt') return [];
  return [...fieldsOf(type).flatMap((field) => userTypesIn(field.type)), ...(type.kind === 'udt' ? [type] : [])];
}

const declared = ({ name, type }: CqlField): string => `${cqlName(name)} ${cqlTypeText(type)}`;

export function createTypeStatements({ keyspace, columns }: Table): string[] {
  const statements = columns
    .flatMap(({ type }) => userTypesIn(type))
    .map(
      ({ name, fields }) =>
        `CREATE TYPE IF NOT EXISTS ${cqlName(keyspace)}.${cqlName(name)} (${fields.map(declared).join(', ')})`,
    );
  return [...new Set(statements)];
}

export function createTableStatement(table: Table): string {
  const partitionKey = columnsWithRole(table, 'partitionKey').map(({ name }) => cqlName(name));
  const clustering = columnsWithRole(table, 'clustering');
  const key = [
    partitionKey.length > 1 ? `(${partitionKey.join(', ')})` : partitionKey.join(),
    ...clustering.map(({ name }) => cqlName(name)),
  ];
  const lines = table.columns.map((column) => declared(column) + (column.role === 'static' ? ' STATIC' : ''));
  const order = clustering.map(({ name, descending }) => `${cqlName(name)} ${descending ? 'DESC' : 'ASC'}`);
  const ordered = table.columns.some((column) => isKey(column) && column.descending);
  return (
    `CREATE TABLE ${cqlTableName(table)} (\n  ${[...lines, `PRIMARY KEY (${key.join(', ')})`].join(',\n  ')}\n)` +
    (ordered ? ` WITH CLUSTERING ORDER BY (${order.join(', ')})` : '')
  );
}
