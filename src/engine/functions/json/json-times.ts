import type { DataType } from '../../types/data-type';
import type { Value } from '../../types/value';
import { parseDate, parseTimestamp } from '../datetime/datetime-text';
import { patternFormatter } from '../datetime/pattern-format';
import { patternParser } from '../datetime/pattern-parse';
import { DAY, dayOf } from '../datetime/units';
import type { JsonOptions } from './json-options';

const ZONE_AFTER_TIME = /:[\d.]+ *[^\d.: ]/;
const LOCAL_PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSS";
const DEFAULT_PATTERNS: Partial<Record<DataType['kind'], string>> = { date: 'yyyy-MM-dd', timestampNtz: LOCAL_PATTERN };

/** Dates and timestamps in JSON, as the options have them. */
export interface JsonTimes {
  read(text: string, type: DataType): Value | undefined;
  write(value: Value, type: DataType): string;
}

export function jsonTimes({ dateFormat, timestampFormat, timestampNTZFormat }: JsonOptions): JsonTimes {
  const patternFor = ({ kind }: DataType): string | undefined =>
    kind === 'date' ? dateFormat : kind === 'timestampNtz' ? timestampNTZFormat : timestampFormat;
  return {
    read(text, type) {
      const [pattern, isLocal] = [patternFor(type), type.kind !== 'timestamp'];
      if (pattern === undefined) {
        if (type.kind === 'date') return parseDate(text);
        return isLocal && ZONE_AFTER_TIME.test(text) ? undefined : parseTimestamp(text);
      }
      const micros = patternParser(pattern)(text, isLocal) ?? undefined;
      return micros !== undefined && type.kind === 'date' ? dayOf(micros) : micros;
    },
    write(value, type) {
      const micros = typeof value === 'number' ? BigInt(value) * DAY : (value as bigint);
      return patternFormatter(patternFor(type) ?? DEFAULT_PATTERNS[type.kind] ?? `${LOCAL_PATTERN}XXX`)(micros);
    },
  };
}
