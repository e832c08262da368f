import { splitStatements } from '../../language/statements';
import type { Dialect } from '../../protocol/results';
import type { FileFormat, RowOrigin, TableName } from '../../protocol/transfer-requests';
import { FILE_FORMATS, formatByExtension } from '../../engine/transfer/files';
import { UsageError } from '../invocation';

const NAME = '\\w+|"(?:[^"]|"")+"|`(?:[^`]|``)+`';
const TABLE = new RegExp(`^\\s*(?:(${NAME})\\.)?(${NAME})\\s*$`);

const unquoted = (name: string): string =>
  /^["`]/.test(name) ? name.slice(1, -1).replaceAll(name.charAt(0).repeat(2), name.charAt(0)) : name;

export function tableNameOf(text: string): TableName {
  const [, keyspace, table] = TABLE.exec(text) ?? [];
  if (table === undefined) throw new UsageError(`A table is named keyspace.table, not ${text}.`);
  return { keyspace: keyspace && unquoted(keyspace), table: unquoted(table) };
}

export function originOf(source: string, dialect: Dialect = 'sql'): RowOrigin {
  if (TABLE.test(source)) return { kind: 'table', ...tableNameOf(source) };
  const [statement, another] = splitStatements(source, dialect);
  if (!statement || another) throw new UsageError('The source is keyspace.table, or one SELECT.');
  return { kind: 'query', text: statement.text, dialect };
}

export function checkedFormat(file: string, given: FileFormat | undefined): FileFormat {
  const format = given ?? formatByExtension(file);
  if (format) return format;
  throw new UsageError(
    `The name ${file} does not tell its format. End it with .${FILE_FORMATS.join(', .')}, or give --format.`,
  );
}
