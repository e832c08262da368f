import type { EngineApi } from '../../protocol/engine-api';
import type { Dialect } from '../../protocol/results';
import type { FunctionDescription } from '../../protocol/schema';

const CQL_FUNCTIONS: readonly FunctionDescription[] = Object.entries({
  'avg(column)': "The average, in the column's own type.",
  'blobAsText(blob)': 'The bytes read as UTF-8.',
  'cast(value AS type)': 'The value in another type.',
  'count(column)': 'The number of values that are not null, or with * of rows.',
  'currentDate()': "Today's date on the coordinator.",
  'currentTimestamp()': 'The present instant on the coordinator.',
  'fromJson(text)': 'A value from its JSON, for INSERT, UPDATE and DELETE.',
  'max(column)': 'The greatest value.',
  'maxTimeuuid(timestamp)': 'The last timeuuid of an instant, to compare with.',
  'min(column)': 'The least value.',
  'minTimeuuid(timestamp)': 'The first timeuuid of an instant, to compare with.',
  'now()': 'A new timeuuid.',
  'sum(column)': "The total, in the column's own type.",
  'textAsBlob(text)': 'The UTF-8 bytes of the text.',
  'toDate(time)': 'The date of a timestamp or a timeuuid.',
  'toJson(value)': 'The value as JSON.',
  'token(partition key)': 'The place of a partition on the ring.',
  'toTimestamp(time)': 'The instant of a date or a timeuuid.',
  'toUnixTimestamp(time)': 'Milliseconds since 1970.',
  'ttl(column)': 'The seconds until the cell expires.',
  'uuid()': 'A new random uuid.',
  'writetime(column)': 'When the cell was written, in microseconds since 1970.',
}).map(([signature, summary]) => ({ name: signature.slice(0, signature.indexOf('(')), signature, summary }));

/** The functions of each dialect. Those of SQL are the engine's, and are asked for once. */
export class Functions {
  private sql?: readonly FunctionDescription[];

  constructor(private readonly engine: EngineApi) {}

  async of(dialect: Dialect): Promise<readonly FunctionDescription[]> {
    return dialect === 'cql' ? CQL_FUNCTIONS : (this.sql ??= await this.engine.request('schema/functions', {}));
  }

  async named(name: string, dialect: Dialect): Promise<FunctionDescription | undefined> {
    return (await this.of(dialect)).find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  }
}
