import { cqlName } from '../../../../language/quoting';
import { CassiopeiaError } from '../../../../protocol/failure';
import type { ColumnRole } from '../../../../protocol/schema';
import type { Settings } from '../../../settings/settings';
import type { CqlType } from '../../../types/cql-type';
import { cqlTableName } from '../../scan-cql';
import type { WriteRequest } from '../../source';
import { type Column, columnsWithRole, qualifiedName, isKey } from '../../table';

export interface WriteStatement {
  readonly cql: string;
  readonly markerTypes: readonly CqlType[];
  /** For each marker, the place of its value in a row. */
  readonly cellIndexes: readonly number[];
  /** The markers whose values belong to the whole partition. */
  readonly staticMarkers: readonly number[];
  /** The markers of the key, in the table's order. */
  readonly partitionMarkers: readonly number[];
  readonly clusteringMarkers: readonly number[];
}

export interface WriteStatements {
  readonly forRows: WriteStatement;
  /** For a partition's static values alone, where the table has some. */
  readonly forStatics?: WriteStatement;
  /** Whether applying a write twice does no harm. */
  readonly repeatable: boolean;
  readonly conditional: boolean;
  /** Whether it has a TTL or write time of its own. */
  readonly timed: boolean;
}

const namesOf = (columns: readonly Column[]): string => columns.map(({ name }) => cqlName(name)).join(', ');

function checkColumns({ table, kind, columns }: WriteRequest): void {
  if (table.kind === 'materializedView') {
    const message = `${qualifiedName(table)} is a materialized view. Write to its table, ${table.baseTable}, instead.`;
    throw new CassiopeiaError('analysis', message);
  }
  const wholePartitions = columns.every(({ role }) => role === 'partitionKey' || role === 'static');
  const skipsClustering = wholePartitions && (kind === 'delete' || !columns.every(isKey));
  const needed = columnsWithRole(table, 'partitionKey', ...(skipsClustering ? [] : (['clustering'] as const)));
  const missing = needed.filter(({ name }) => !columns.some((column) => column.name === name));
  if (missing.length > 0) {
    throw new CassiopeiaError('analysis', `A write to ${qualifiedName(table)} needs its key. Add ${namesOf(missing)}.`);
  }
}

export function writeStatements(request: WriteRequest, settings: Settings): WriteStatements {
  checkColumns(request);
  const { table, kind, columns } = request;
  const target = cqlTableName(table);
  const counters = table.columns.some(({ type }) => type.kind === 'counter');
  const ttl = kind === 'delete' ? 0 : settings.get('spark.cassandra.output.ttl');
  const writeTime = settings.get('spark.cassandra.output.timestamp');
  const conditional = kind === 'upsert' && settings.get('spark.cassandra.output.ifNotExists');
  const timing = [ttl > 0 && `TTL ${ttl}`, writeTime > 0n && `TIMESTAMP ${writeTime}`].filter(Boolean);
  const using = timing.length > 0 ? ` USING ${timing.join(' AND ')}` : '';
  if (counters && (using || conditional)) {
    const message = `${qualifiedName(table)} holds counters, which take no TTL, write time or condition. Reset that setting.`;
    throw new CassiopeiaError('setting', message);
  }
  if (kind !== 'delete' && (counters || kind === 'update') && columns.every(isKey)) {
    throw new CassiopeiaError('analysis', `The write to ${qualifiedName(table)} names no column besides the key.`);
  }

  const placesOf = (role: ColumnRole, markers: readonly Column[]): number[] =>
    columnsWithRole(table, role)
      .map(({ name }) => markers.findIndex((marker) => marker.name === name))
      .filter((place) => place >= 0);
  const statement = (cql: string, markers: readonly Column[]): WriteStatement => ({
    cql,
    markerTypes: markers.map(({ type }) => type),
    cellIndexes: markers.map((marker) => columns.findIndex(({ name }) => name === marker.name)),
    staticMarkers: placesOf('static', markers),
    partitionMarkers: placesOf('partitionKey', markers),
    clusteringMarkers: placesOf('clustering', markers),
  });
  const where = (key: readonly Column[]): string => key.map(({ name }) => `${cqlName(name)} = ?`).join(' AND ');

  const write = (written: readonly Column[]): WriteStatement => {
    if (kind === 'upsert' && !counters) {
      const markers = written.map(() => '?').join(', ');
      const condition = conditional ? ' IF NOT EXISTS' : '';
      return statement(`INSERT INTO ${target} (${namesOf(written)}) VALUES (${markers})${condition}${using}`, written);
    }
    const set = written.filter((column) => !isKey(column));
    // The server refuses a clustering key in an UPDATE of static columns alone.
    const onlyStatic = set.every(({ role }) => role === 'static');
    const key = written.filter((column) => (onlyStatic ? column.role === 'partitionKey' : isKey(column)));
    const assignments = set.map(({ name }) => `${cqlName(name)} = ${counters ? `${cqlName(name)} + ` : ''}?`);
    return statement(`UPDATE ${target}${using} SET ${assignments.join(', ')} WHERE ${where(key)}`, [...set, ...key]);
  };
  const remove = (cells: string, key: readonly Column[]): WriteStatement =>
    statement(`DELETE ${cells}FROM ${target}${using} WHERE ${where(key)}`, key);

  const shared = columns.filter(({ role }) => role === 'partitionKey' || role === 'static');
  const statics = kind === 'delete' ? columnsWithRole(table, 'static') : shared.filter((column) => !isKey(column));
  const forStatics = (): WriteStatement =>
    kind === 'delete' ? remove(`${namesOf(statics)} `, shared.filter(isKey)) : write(shared);
  // A list that is written twice with one write time gets its elements twice.
  const doublesLists = writeTime > 0n && columns.some(({ type }) => type.kind === 'list' && !type.frozen);
  return {
    forRows: kind === 'delete' ? remove('', columns.filter(isKey)) : write(columns),
    forStatics: statics.length > 0 ? forStatics() : undefined,
    repeatable: kind === 'delete' || !(counters || conditional || doublesLists),
    conditional,
    timed: kind !== 'delete' && using !== '',
  };
}
