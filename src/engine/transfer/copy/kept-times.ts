import { cqlName } from '../../../language/quoting';
import { CassiopeiaError } from '../../../protocol/failure';
import type { CopyRequest } from '../../../protocol/transfer-requests';
import { cqlTableName } from '../../sources/scan-cql';
import type { RequestContext, Source } from '../../sources/source';
import { type Column, hasOneCell, isKey, type Table } from '../../sources/table';
import type { Run } from '../../statements/run';
import type { LocalTable } from '../../store/store';
import { dataTypeOf, isMultiCellCollection } from '../../types/cql-types';
import { BIGINT, DOUBLE, INT } from '../../types/data-type';
import { cqlLiteral } from '../../types/text';
import type { Row } from '../../types/value';
import { rowsOf } from '../../types/wire';
import type { OriginColumn } from '../origins';

const WRITES_AT_ONCE = 64;

/** A cell that is not of the key, by its place in the row. */
interface TimedCell {
  readonly index: number;
  /** The seconds that it has left now, or Infinity. */
  readonly ttl: number;
  /** Null where it is not kept. */
  readonly writeTime: bigint | null;
}

const newestFirst = (a: TimedCell, b: TimedCell): number => Number((b.writeTime ?? 0n) - (a.writeTime ?? 0n));

/** Copies each cell with its own TTL or write time. The cells of a row that share them go in one INSERT. */
export class KeptTimes {
  private readonly timed: readonly Column[];

  constructor(
    private readonly origin: Table,
    private readonly keep: Pick<CopyRequest, 'keepTtl' | 'keepWriteTime'>,
  ) {
    this.timed = origin.columns.filter(hasOneCell);
    if (this.timed.length === 0)
      throw new CassiopeiaError('unsupported', `${origin.name} has no column whose TTL or write time can be read.`);
  }

  /** Lends all the rows: the table's columns, the write times of those that have one, their TTLs, and when it was read. */
  async withRows<T>(run: Run, use: (rows: LocalTable, columns: readonly OriginColumn[]) => Promise<T>): Promise<T> {
    const { origin: table, timed } = this;
    const columns = table.columns.map((column) => ({
      name: column.name,
      type: dataTypeOf(column.type),
      stored: { table, column },
    }));
    const selectors = [
      ...table.columns.map((column) => ({ kind: 'column', column }) as const),
      ...(['writetime', 'ttl'] as const).flatMap((kind) => timed.map((column) => ({ kind, column }))),
    ];
    const types = [...columns.map(({ type }) => type), ...timed.map(() => BIGINT), ...timed.map(() => INT), DOUBLE];
    const rows = await (await run.store()).createTable(types);
    try {
      for await (const batch of run.session.source.scan({ table, selectors, restrictions: [] }, 'whole', run.context)) {
        // A scan can take hours, and each TTL runs down from the moment when its own page was read.
        const readAt = Date.now();
        const page = rowsOf(batch);
        rows.append({ kind: 'values', rows: page.map((row) => [...row, readAt]) });
      }
      rows.flush();
      return await use(rows, columns);
    } finally {
      await rows.drop();
    }
  }

  /** How many of the rows' columns stay the same while time passes. */
  get steadyColumnCount(): number {
    return this.origin.columns.length + this.timed.length;
  }

  check(targets: readonly Column[], source: Source, context: RequestContext): void {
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

  /** The cells of the row that hold a value, the latest written first. */
  private cellsOf(row: Row): TimedCell[] {
    const { columns } = this.origin;
    const passed = Math.floor((Date.now() - (row.at(-1) as number)) / 1000);
    const ttls = this.timed.map((_, place) => (row[this.steadyColumnCount + place] as number | null) ?? Infinity);
    const present = ttls.filter((_, place) => row[columns.length + place] !== null);
    const longest = present.length > 0 ? Math.max(...present) : Infinity;
    const cells = columns.flatMap((column, index) => {
      const value = row[index] ?? null;
      if (isKey(column) || value === null || (isMultiCellCollection(column.type) && (value as Row).length === 0))
        return [];
      const place = this.timed.indexOf(column);
      const ttl = this.keep.keepTtl ? (ttls[place] ?? longest) - passed : Infinity;
      const writeTime = this.keep.keepWriteTime && place >= 0 ? (row[columns.length + place] as bigint | null) : null;
      return { index, ttl, writeTime };
    });
    return cells.sort(newestFirst);
  }

  private usingClause({ ttl, writeTime }: TimedCell): string {
    const times = [
      this.keep.keepTtl && `TTL ${ttl === Infinity ? 0 : ttl}`,
      writeTime !== null && `TIMESTAMP ${writeTime}`,
    ].filter(Boolean);
    return times.length > 0 ? ` USING ${times.join(' AND ')}` : '';
  }

  /** `row` has the values for `targets`, and then the times. */
  private statements(row: Row, table: Table, targets: readonly Column[], erasesNulls: boolean): string[] {
    const placed = targets.map(({ name, type, role }, index) => ({
      index,
      role,
      name: cqlName(name),
      literal: cqlLiteral(row[index] ?? null, type),
    }));
    const hasOnlyStatics = placed.some(({ index, role }) => role === 'clustering' && row[index] === null);
    const partitionKey = placed.filter(({ role }) => role === 'partitionKey');
    const key = hasOnlyStatics
      ? partitionKey
      : [...partitionKey, ...placed.filter(({ role }) => role === 'clustering')];
    const cells = this.cellsOf(row);
    const living = cells.filter(({ ttl }) => ttl > 0);
    const erased = placed
      .filter(({ role }) => erasesNulls && (role === 'static' || (role === 'regular' && !hasOnlyStatics)))
      .filter(({ index }) => !living.some((cell) => cell.index === index))
      .map((cell) => ({ ...cell, literal: 'null' }));

    if (cells[0] && living.length === 0) {
      // All of it has expired, and an INSERT would bring the row back.
      if (erased.length === 0) return [];
      const where = erased.every(({ role }) => role === 'static') ? partitionKey : key;
      const using = cells[0].writeTime === null ? '' : ` USING TIMESTAMP ${cells[0].writeTime}`;
      const conditions = where.map(({ name, literal }) => `${name} = ${literal}`).join(' AND ');
      return [
        `DELETE ${erased.map(({ name }) => name).join(', ')} FROM ${cqlTableName(table)}${using} WHERE ${conditions}`,
      ];
    }
    // A null has no time of its own. With that of the row's newest value, it erases nothing that was written later.
    const groups = new Map([[living[0] ? this.usingClause(living[0]) : '', erased]]);
    for (const cell of living) {
      const using = this.usingClause(cell);
      groups.set(using, [...(groups.get(using) ?? []), ...placed.slice(cell.index, cell.index + 1)]);
    }
    return [...groups].map(([using, group]) => {
      const written = [...key, ...group];
      const [names, literals] = [written.map(({ name }) => name), written.map(({ literal }) => literal)];
      return `INSERT INTO ${cqlTableName(table)} (${names.join(', ')}) VALUES (${literals.join(', ')})${using}`;
    });
  }

  async write(
    rows: readonly Row[],
    { table, columns }: { readonly table: Table; readonly columns: readonly Column[] },
    source: Source,
    context: RequestContext,
  ): Promise<void> {
    const { cosmos } = await source.server(context);
    const erasesNulls = !context.settings.get('spark.cassandra.output.ignoreNulls');
    const waiting = rows.values();
    const failures: unknown[] = [];
    const work = async (): Promise<void> => {
      for (const row of waiting) {
        const statements = this.statements(row, table, columns, erasesNulls);
        if (cosmos && statements.length > 1)
          context.warn("Some rows' columns have different times. Cosmos DB may keep only one for the whole row.");
        for (const statement of statements) await source.runCql?.(statement, undefined, context);
        context.meter.add('rowsWritten');
        if (failures.length > 0) return;
      }
    };
    await Promise.all(Array.from({ length: WRITES_AT_ONCE }, () => work().catch((error) => failures.push(error))));
    if (failures.length > 0) throw failures[0];
  }
}
