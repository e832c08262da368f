import { CassiopeiaError } from '../../protocol/failure';
import { LONGEST_KEY } from '../sources/cassandra/partition-key';
import type { Column } from '../sources/table';
import type { Row } from '../types/value';
import { encodeValue } from '../types/wire';

/** Why the server would refuse the row, where it would. */
export function faultIn(row: Row, columns: readonly Column[]): string | undefined {
  const isOnlyKeyColumn = (): boolean => columns.filter(({ role }) => role === 'partitionKey').length === 1;
  for (const [index, { name, type, role }] of columns.entries()) {
    let bytes: Buffer | null;
    try {
      bytes = encodeValue(row[index] ?? null, type);
    } catch (error) {
      if (error instanceof CassiopeiaError) return `Column ${name}: ${error.message}`;
      throw error;
    }
    if (role !== 'partitionKey' && role !== 'clustering') continue;
    if (bytes === null) return `Column ${name} is part of the primary key, and cannot be null.`;
    if (bytes.length > LONGEST_KEY)
      return `Column ${name} is part of the primary key, and cannot be longer than 65,535 bytes.`;
    if (bytes.length === 0 && role === 'partitionKey' && isOnlyKeyColumn())
      return `Column ${name} is the partition key, and cannot be empty.`;
  }
  return undefined;
}
