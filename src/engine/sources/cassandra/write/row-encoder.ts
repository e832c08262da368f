import { cqlName } from '../../../../language/quoting';
import { CassiopeiaError } from '../../../../protocol/failure';
import type { ColumnRole } from '../../../../protocol/schema';
import { isMultiCellCollection } from '../../../types/cql-types';
import type { Row } from '../../../types/value';
import { encodeValue } from '../../../types/wire';
import type { WriteRequest } from '../../source';
import type { Column } from '../../table';
import { keyText, LONGEST_KEY, partitionKeyFault } from '../partition-key';
import type { Bound } from '../transport/messages';
import { clusteringIdentity } from './clustering-key';
import type { WriteStatement, WriteStatements } from './write-statements';

export interface EncodedRow {
  readonly statement: WriteStatement;
  readonly values: readonly Bound[];

  readonly partition: string;
  /** Rows with the same key overwrite each other. */
  readonly key: string;
}

const TOO_LONG = `longer than ${LONGEST_KEY} bytes`;

function encodeCell(row: Row, index: number, column: Column): Buffer | null {
  try {
    return encodeValue(row[index] ?? null, column.type);
  } catch (error) {
    if (!(error instanceof CassiopeiaError)) throw error;
    throw new CassiopeiaError(error.code, `Column ${cqlName(column.name)}: ${error.message}`);
  }
}

const isAbsent = (cell: Bound, { type }: Column): boolean =>
  !cell || (isMultiCellCollection(type) && cell.readInt32BE() === 0);

/** Gives a function that checks a row and turns it into the values of a statement's markers. */
export function rowEncoder(
  { table, kind, columns }: WriteRequest,
  statements: WriteStatements,
  ignoreNulls: boolean,
): (row: Row) => EncodedRow {
  const placed = (role: ColumnRole): { column: Column; index: number }[] =>
    table.columns
      .map((column) => ({ column, index: columns.findIndex(({ name }) => name === column.name) }))
      .filter(({ column, index }) => column.role === role && index >= 0);
  const partitionKey = placed('partitionKey');
  const clustering = placed('clustering').map((each) => ({ ...each, identity: clusteringIdentity(each.column.type) }));
  const ofTheRow = [...clustering, ...placed('regular')];
  const nulls = columns.map(({ type }) =>
    type.kind === 'counter' || (ignoreNulls && kind === 'upsert') ? undefined : null,
  );

  const partitionOf = (cells: readonly Bound[]): string => {
    const parts = partitionKey.map(({ index }) => cells[index]);
    const fault = partitionKeyFault(parts);
    if (!fault) return keyText(parts);
    const names = partitionKey.map(({ column }) => cqlName(column.name)).join(', ');
    const shown = fault === 'too long' ? TOO_LONG : fault;
    throw new CassiopeiaError('value', `The partition key (${names}) cannot be ${shown}.`);
  };

  const statementFor = (cells: readonly Bound[]): WriteStatement => {
    const faulty = clustering.find(({ index }) => !cells[index] || cells[index].length > LONGEST_KEY);
    if (!faulty) return statements.forRows;
    // A partition that has only static values is read as a row without a clustering key.
    const onlyStatic = ofTheRow.every(({ column, index }) => isAbsent(cells[index], column));
    if (onlyStatic && statements.forStatics) return statements.forStatics;
    const fault = cells[faulty.index] ? TOO_LONG : 'null';
    throw new CassiopeiaError('value', `The clustering column ${cqlName(faulty.column.name)} cannot be ${fault}.`);
  };

  return (row) => {
    const cells = columns.map((column, index) => encodeCell(row, index, column) ?? nulls[index]);
    const partition = partitionOf(cells);
    const statement = statementFor(cells);
    return {
      statement,
      values: statement.cellIndexes.map((index) => cells[index]),

      partition,
      key: partition + keyText(clustering.map(({ index, identity }) => identity(row[index], cells[index]))),
    };
  };
}
