import { counted } from '../../language/counts';
import { CassiopeiaError } from '../../protocol/failure';
import { type ChangeCheck, type EditsRequest, MOST_ROW_CHANGES, type RowChange } from '../../protocol/result-requests';
import type { Settings } from '../settings/settings';
import { writeStatements } from '../sources/cassandra/write/write-statements';
import type { WriteRequest } from '../sources/source';
import { type Column, columnsWithRole, qualifiedName, type Table } from '../sources/table';
import { rowCheck } from '../statements/row-checks';
import type { Run } from '../statements/run';
import { cqlLiteral, parseTypedText } from '../types/text';
import type { Row, Value } from '../types/value';

export interface RowWrite {
  readonly request: WriteRequest;
  readonly row: Row;
  /** Equal for the rows of one partition, and for one row. */
  readonly partition: string;
  readonly key: string;
}

export interface CheckedChange {
  readonly check: ChangeCheck;
  /** Present when there is no fault. */
  readonly write?: RowWrite;
}

export interface CheckedEdits {
  readonly table: Table;
  readonly settings: Settings;
  readonly changes: readonly CheckedChange[];
}

const WRITE_KINDS = { insert: 'upsert', update: 'update', delete: 'delete' } as const;

function refuse(message: string): never {
  throw new CassiopeiaError('value', message);
}

function faultOf(error: unknown): string {
  if (error instanceof CassiopeiaError) return error.message;
  throw error;
}

function valueOf(text: string | null, column: Column): Value {
  // A bare number would look like the new value.
  if (column.type.kind === 'counter' && !/^\s*[+-]/.test(text ?? ''))
    refuse('A counter can only be added to. Type an amount with its sign, such as +5 or -2.');
  return text === null ? null : parseTypedText(text, column.type);
}

/** The statement that is sent, with each marker's value in its place. */
function cqlOf(request: WriteRequest, row: Row, settings: Settings): string {
  const { cql, cellIndexes, markerTypes } = writeStatements(request, settings).forRows;
  const literals = markerTypes.map((type, marker) => cqlLiteral(row[cellIndexes[marker] ?? -1] ?? null, type));
  return `${cql.replace(/"[^"]*"|\?/g, (part) => (part === '?' ? (literals.shift() ?? part) : part))};`;
}

function checkChange(
  { kind, cells }: RowChange,
  names: EditsRequest['columns'],
  table: Table,
  settings: Settings,
): CheckedChange {
  const key = columnsWithRole(table, 'partitionKey', 'clustering');
  const values = new Map<Column, Value>();
  const cellFaults: Record<number, string> = {};
  const faults: string[] = [];
  for (const [place, text] of Object.entries(cells)) {
    const name = names[Number(place)] ?? `Column ${Number(place) + 1}`;
    try {
      const column = table.columns.find((stored) => stored.name === names[Number(place)]);
      if (!column) refuse(`${qualifiedName(table)} has no such column.`);
      if (kind !== 'delete' || key.includes(column)) values.set(column, valueOf(text, column));
    } catch (error) {
      faults.push(`${name}: ${(cellFaults[Number(place)] = faultOf(error))}`);
    }
  }
  if (faults.length > 0) return { check: { fault: faults.join('\n'), cellFaults } };

  try {
    const missing = key.filter((column) => !values.has(column)).map(({ name }) => name);
    if (missing.length > 0) refuse(`The key needs a value for ${missing.join(' and ')}.`);
    const columns = table.columns.filter((column) => values.has(column));
    const row = columns.map((column) => values.get(column) ?? null);
    const fault = rowCheck(columns)(row);
    if (fault) refuse(fault);
    const request = { table, kind: WRITE_KINDS[kind], columns };
    const identity = (parts: readonly Column[]): string =>
      parts.map((column) => cqlLiteral(values.get(column) ?? null, column.type)).join();
    const write = { request, row, partition: identity(columnsWithRole(table, 'partitionKey')), key: identity(key) };
    return { check: { cql: cqlOf(request, row, settings) }, write };
  } catch (error) {
    return { check: { fault: faultOf(error) } };
  }
}

/** Of two writes to one row the later would win in silence. A delete is no such write: it lets a row be replaced. */
function withoutRepeats(changes: readonly CheckedChange[]): CheckedChange[] {
  const written = new Set<string>();
  return changes.map((change) => {
    const { write } = change;
    if (!write || write.request.kind === 'delete') return change;
    if (written.has(write.key)) return { check: { fault: 'An earlier change writes the row with this key too.' } };
    written.add(write.key);
    return change;
  });
}

/** Reads each change's texts by the types of the table as it is now. */
export async function checkEdits(request: EditsRequest, { session, context }: Run): Promise<CheckedEdits> {
  if (request.changes.length > MOST_ROW_CHANGES)
    throw new CassiopeiaError(
      'limit',
      `Up to ${counted(MOST_ROW_CHANGES, 'row')} can be changed at once. Import a file for more.`,
    );
  const table = await session.source.table(request.keyspace, request.table, context);
  if (!table) throw new CassiopeiaError('analysis', `Table ${request.table} does not exist in ${request.keyspace}.`);
  // A null that was put in a cell must erase, whatever the setting for upserts says.
  const settings = context.settings.with('spark.cassandra.output.ignoreNulls', 'false');
  const changes = request.changes.map((change) => checkChange(change, request.columns, table, settings));
  return { table, settings, changes: withoutRepeats(changes) };
}
