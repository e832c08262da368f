import type { Bound } from '../transport/messages';
import type { EncodedRow } from './row-encoder';

/**
 * With a fixed write time, the server would break a tie between two rows by their values. So all the rows are gathered
 * first, and each key is written once, with its last values.
 */
export class LastValues {
  private readonly rows = new Map<string, EncodedRow>();
  private readonly statics = new Map<string, Bound[]>();
  private readonly counts = new Map<string, number>();

  add(row: EncodedRow): void {
    const earlier = this.rows.get(row.key);
    const values = row.values.map((value, marker) => (value === undefined ? earlier?.values[marker] : value));
    this.rows.set(row.key, { ...row, values });
    if (earlier) this.counts.set(row.key, this.rowsBehind(row) + 1);

    const { staticMarkers } = row.statement;
    if (staticMarkers.length === 0) return;
    const shared = this.statics.get(row.partition);
    const latest = staticMarkers.map((marker) => row.values[marker]);
    this.statics.set(
      row.partition,
      latest.map((value, index) => (value === undefined ? shared?.[index] : value)),
    );
  }

  /** How many of the rows that were added this one stands for. */
  rowsBehind({ key }: Pick<EncodedRow, 'key'>): number {
    return this.counts.get(key) ?? 1;
  }

  *merged(): Generator<EncodedRow, void> {
    for (const row of this.rows.values()) {
      // Only a partition's first row carries its static values.
      const shared = this.statics.get(row.partition);
      this.statics.delete(row.partition);
      const values = [...row.values];
      row.statement.staticMarkers.forEach((marker, index) => (values[marker] = shared?.[index]));
      yield { ...row, values };
    }
  }
}
