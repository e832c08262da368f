import type { Settings } from '../../../settings/settings';
import { columnsWithRole, type Table } from '../../table';
import { keyText } from '../partition-key';
import type { EncodedRow } from './row-encoder';
import type { WriteStatements } from './write-statements';

/** Cosmos DB's limit for a request is 2 MB, and for a batch 100 operations. */
const MOST_BYTES = 1024 * 1024;
const USUAL_ROWS = 100;

/** Rows with distinct keys that are sent in one request. */
export type Batch = readonly [EncodedRow, ...EncodedRow[]];

interface OpenBatch {
  readonly rows: [EncodedRow, ...EncodedRow[]];
  readonly keys: Set<string>;
  readonly statics: string;
  bytes: number;
}

const staticsOf = ({ statement, values }: EncodedRow): string =>
  statement.staticMarkers.map((marker) => (values[marker] === undefined ? 'unset' : keyText([values[marker]]))).join();

function mostRows(table: Table, statements: WriteStatements, settings: Settings, cosmos: boolean): number {
  // A static list would get the elements of every row in the batch.
  const hasStaticList = columnsWithRole(table, 'static').some(({ type }) => type.kind === 'list' && !type.frozen);
  const oneRowEach = columnsWithRole(table, 'clustering').length === 0;
  if (oneRowEach || hasStaticList || !statements.repeatable) return 1;
  const setting = settings.get('spark.cassandra.output.batch.size.rows');
  if (setting === 'auto') return cosmos ? 1 : USUAL_ROWS;
  return cosmos ? Math.min(setting, USUAL_ROWS) : setting;
}

/** Gathers rows by partition. A batch has one write time, so rows that overwrite each other never share one. */
export class Batcher {
  private open = new Map<string, OpenBatch>();
  private readonly mostRows: number;
  private readonly mostBytes: number;
  private readonly mostOpen: number;

  constructor(table: Table, statements: WriteStatements, settings: Settings, cosmos: boolean) {
    this.mostRows = mostRows(table, statements, settings, cosmos);
    const byBytes = settings.get('spark.cassandra.output.batch.size.rows') === 'auto';
    this.mostBytes = Math.min(byBytes ? settings.get('spark.cassandra.output.batch.size.bytes') : Infinity, MOST_BYTES);
    this.mostOpen = settings.get('spark.cassandra.output.batch.grouping.buffer.size');
  }

  /** Gives the batches that are ready, in the order in which they must be applied. */
  *add(rows: Iterable<EncodedRow>): Generator<Batch, void> {
    for (const row of rows) {
      if (this.mostRows === 1) yield [row];
      else yield* this.gather(row);
    }
  }

  *rest(): Generator<Batch, void> {
    const batches = [...this.open.values()];
    this.open = new Map();
    for (const { rows } of batches) yield rows;
  }

  private *gather(row: EncodedRow): Generator<Batch, void> {
    const statics = staticsOf(row);
    let batch = this.open.get(row.partition);
    const fits =
      batch?.rows[0].statement === row.statement &&
      batch.statics === statics &&
      !batch.keys.has(row.key) &&
      batch.bytes + row.bytes <= this.mostBytes;
    if (batch && fits) {
      batch.rows.push(row);
      batch.keys.add(row.key);
      batch.bytes += row.bytes;
    } else {
      if (batch) yield* this.take(row.partition);
      else if (this.open.size >= this.mostOpen) yield* this.rest();
      batch = { rows: [row], keys: new Set([row.key]), statics, bytes: row.bytes };
      this.open.set(row.partition, batch);
    }
    if (batch.rows.length >= this.mostRows || batch.bytes >= this.mostBytes) yield* this.take(row.partition);
  }

  private *take(partition: string): Generator<Batch, void> {
    const batch = this.open.get(partition);
    this.open.delete(partition);
    if (batch) yield batch.rows;
  }
}
