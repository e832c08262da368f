import type { Batch } from './batcher';
import type { EncodedRow } from './row-encoder';

/** Past 10 partitions or 5 KB, which includes its own overhead, Cassandra warns of an unlogged batch. */
const MOST_PARTITIONS = 10;
const MOST_BYTES = 2048;

/** Sends the small batches of several partitions as one request, since a request costs more than a narrow row. */
export class Bundler {
  private rows: EncodedRow[] = [];
  private partitions: string[] = [];
  private bytes = 0;

  /** Gives what is ready, in the order in which it must be applied. */
  *add(batches: Iterable<Batch>): Generator<Batch, void> {
    for (const batch of batches) {
      const [{ statement, partition }] = batch;
      const bytes = batch.reduce((sum, row) => sum + row.bytes, 0);
      const fits =
        this.rows[0]?.statement === statement &&
        this.bytes + bytes <= MOST_BYTES &&
        !this.partitions.includes(partition);
      if (!fits) yield* this.rest();
      this.rows.push(...batch);
      this.bytes += bytes;
      if (this.partitions.push(partition) === MOST_PARTITIONS) yield* this.rest();
    }
  }

  *rest(): Generator<Batch, void> {
    const [first, ...others] = this.rows;
    this.rows = [];
    this.partitions = [];
    this.bytes = 0;
    if (first) yield [first, ...others];
  }
}
