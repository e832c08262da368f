import { CassiopeiaError } from '../../protocol/failure';
import { LONGEST_KEY } from '../sources/cassandra/partition-key';
import { type Column, isKey } from '../sources/table';
import { CellWriter } from '../types/cell-writer';
import type { Row } from '../types/value';

/** Gives a function that says why the server would refuse a row of these columns, where it would. */
export function rowCheck(columns: readonly Column[]): (row: Row) => string | undefined {
  const writer = new CellWriter();
  const hasOneKeyColumn = columns.filter(({ role }) => role === 'partitionKey').length === 1;
  const cells = columns.map((column, index) => ({ column, index, write: writer.writerFor(column.type) }));
  return (row) => {
    for (const { column, index, write } of cells) {
      const { name, role } = column;
      const value = row[index] ?? null;
      let length: number | undefined;
      try {
        writer.discard();
        if (value !== null) length = write(value);
      } catch (error) {
        if (error instanceof CassiopeiaError) return `Column ${name}: ${error.message}`;
        throw error;
      }
      if (!isKey(column)) continue;
      if (length === undefined) return `Column ${name} is part of the primary key, and cannot be null.`;
      if (length > LONGEST_KEY)
        return `Column ${name} is part of the primary key, and cannot be longer than 65,535 bytes.`;
      if (length === 0 && role === 'partitionKey' && hasOneKeyColumn)
        return `Column ${name} is the partition key, and cannot be empty.`;
    }
    return undefined;
  };
}
