import { cqlName, sqlName } from '../../../language/quoting';
import { CassiopeiaError } from '../../../protocol/failure';
import type { CopyRequest } from '../../../protocol/transfer-requests';
import { cqlTableName } from '../../sources/scan-cql';
import type { RequestContext, Source } from '../../sources/source';
import type { Column, Table } from '../../sources/table';
import { isMultiCellCollection } from '../../types/cql-types';
import { cqlLiteral } from '../../types/text';
import type { Row } from '../../types/value';
import { isKey } from '../tables';

const WRITES_AT_ONCE = 64;

const hasOneCell = (column: Column): boolean =>
  !isKey(column) && column.type.kind !== 'counter' && !('frozen' in column.type && !column.type.frozen);

/** Copies each cell with its own TTL or write time. The cells of a row that share them go in one INSERT. */
export class KeptTimes {
  private readonly timed: readonly Column[];
  private readAt = Date.now();

  constructor(
    private readonly origin: Table,
    private readonly keep: Pick<CopyRequest, 'keepTtl' | 'keepWriteTime'>,
  ) {
    this.timed = origin.columns.filter(hasOneCell);
    if (this.timed.length === 0)
      throw new CassiopeiaError('unsupported', `${origin.name} has no column whose TTL or write time can be read.`);
  }

  /** Gives the table's columns, then the write times of those that have one, then their TTLs. */
  get query(): string {
    const { keyspace, name, columns } = this.origin;
    const calls = ['writetime', 'ttl'].flatMap((call) => this.timed.map((each) => `${call}(${sqlName(each.name)})`));
    return `SELECT ${[...columns.map((each) => sqlName(each.name)), ...calls].join(', ')} FROM ${sqlName(keyspace)}.${sqlName(name)}`;
  }

  /** How many of the query's columns stay the same while time passes. */
  get steadyColumnCount(): number {
    return this.origin.columns.length + this.timed.length;
  }

  /** To be called when the query has been read, from when the TTLs run down. */
  start(targets: readonly Column[], source: Source, context: RequestContext): void {
    this.readAt = Date.now();
    if (!source.runCql) throw new CassiopeiaError('unsupported', 'A copy into the sample keeps no TTL or write time.');
    if (targets.some((target, index) => target.role !== this.origin.columns[index]?.role))
      throw new CassiopeiaError('analysis', 'TTL and write time are kept only between tables with the same key.');
    const untimed = this.origin.columns.filter((column) => !isKey(column) && !hasOneCell(column));
    if (untimed.length === 0) return;
    const ttl = this.keep.keepTtl ? ", and the longest TTL of their row's other columns" : '';
    context.warn(
      `${untimed.map(({ name }) => name).join(', ')}: not frozen, so each part has its own times. They got the time of the copy${ttl}.`,
    );
  }

  /** `row` has the values for `targets`, and then the times. */
  private inserts(row: Row, table: Table, targets: readonly Column[]): string[] {
    const { columns } = this.origin;
    const passed = Math.floor((Date.now() - this.readAt) / 1000);
    const ttls = this.timed.map((_, index) => (row[this.steadyColumnCount + index] as number | null) ?? Infinity);
    const present = ttls.filter((_, index) => row[columns.length + index] !== null);
    const key: number[] = [];
    const groups = new Map<string, number[]>();
    let expired = false;
    for (const [index, column] of columns.entries()) {
      const value = row[index] ?? null;
      if (value === null || (isMultiCellCollection(column.type) && (value as Row).length === 0)) continue;
      if (isKey(column)) {
        key.push(index);
        continue;
      }
      const place = this.timed.indexOf(column);
      const ttl = (ttls[place] ?? (present.length > 0 ? Math.max(...present) : Infinity)) - passed;
      const writeTime = place < 0 ? null : (row[columns.length + place] as bigint | null);
      const using = [
        this.keep.keepTtl && `TTL ${ttl === Infinity ? 0 : ttl}`,
        this.keep.keepWriteTime && writeTime !== null && `TIMESTAMP ${writeTime}`,
      ]
        .filter(Boolean)
        .join(' AND ');
      if (this.keep.keepTtl && ttl <= 0) expired = true;
      else groups.set(using, [...(groups.get(using) ?? []), index]);
    }
    if (groups.size === 0 && !expired) groups.set('', []);
    return [...groups].map(([using, indexes]) => {
      const cells = [...key, ...indexes].map((index) => ({ ...(targets[index] as Column), value: row[index] ?? null }));
      const names = cells.map(({ name }) => cqlName(name)).join(', ');
      const values = cells.map(({ value, type }) => cqlLiteral(value, type)).join(', ');
      return `INSERT INTO ${cqlTableName(table)} (${names}) VALUES (${values})${using && ` USING ${using}`}`;
    });
  }

  async write(
    rows: readonly Row[],
    { table, columns }: { readonly table: Table; readonly columns: readonly Column[] },
    source: Source,
    context: RequestContext,
  ): Promise<void> {
    const { cosmos } = await source.server(context);
    const waiting = rows.values();
    const failures: unknown[] = [];
    const work = async (): Promise<void> => {
      for (const row of waiting) {
        const inserts = this.inserts(row, table, columns);
        if (cosmos && inserts.length > 1)
          context.warn("Some rows' columns have different times. Cosmos DB may keep only one for the whole row.");
        for (const insert of inserts) await source.runCql?.(insert, undefined, context);
        context.meter.add('rowsWritten');
        if (failures.length > 0) return;
      }
    };
    await Promise.all(Array.from({ length: WRITES_AT_ONCE }, () => work().catch((error) => failures.push(error))));
    if (failures.length > 0) throw failures[0];
  }
}
