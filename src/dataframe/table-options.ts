import { CassiopeiaError } from '../protocol/failure';
import type { Settings } from './runner';

const FORMATS = ['org.apache.spark.sql.cassandra', 'cassandra'];

export function checkFormat(format: string): void {
  if (FORMATS.includes(format)) return;
  throw new CassiopeiaError('unsupported', `The format ${format} is not supported. Use ${FORMATS[0]}.`);
}

/** Parts the options of a reader or writer into the name of its table and its settings. */
export function splitTableOptions(options: Settings): { name: string[]; settings: Settings } {
  const { table, keyspace, ...settings } = options;
  if (table === undefined) {
    throw new CassiopeiaError(
      'analysis',
      'No table is named. Use cassandraFormat(table, keyspace), or the option table.',
    );
  }
  return { name: keyspace === undefined ? [table] : [keyspace, table], settings };
}
