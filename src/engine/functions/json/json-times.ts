import { CassiopeiaError } from '../../../protocol/failure';
import type { DataType } from '../../types/data-type';
import { dateText, localTimestampText } from '../../types/temporal-text';
import type { Value } from '../../types/value';
import { parseDate, parseTimestamp } from '../datetime/datetime-text';
import type { JsonOptions } from './json-options';

/** Dates and timestamps in JSON, as the options have them. */
export interface JsonTimes {
  read(text: string, type: DataType): Value | undefined;
  write(value: Value, type: DataType): string;
}

export function jsonTimes(options: JsonOptions): JsonTimes {
  if (options.dateFormat ?? options.timestampFormat ?? options.timestampNTZFormat ?? options.timeZone) {
    throw new CassiopeiaError('unsupported', 'Formats and zones are not supported as options for JSON.');
  }
  return {
    read: (text, { kind }) => (kind === 'date' ? parseDate(text) : parseTimestamp(text, kind === 'timestampNtz')),
    write: (value, { kind }) =>
      kind === 'date'
        ? dateText(value as number)
        : localTimestampText(value as bigint).replace(/(\.\d{3})\d*/, kind === 'timestampNtz' ? '$1' : '$1Z'),
  };
}
