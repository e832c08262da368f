import type { RequestOptions } from '../../protocol/engine-api';
import { CassiopeiaError, toFailure } from '../../protocol/failure';
import type { CellFormat, ResultColumn, ResultState, RowWindow } from '../../protocol/results';
import type { StatementContext } from '../execution/statement-context';
import type { LocalTable, Store } from '../store/store';
import { displayText, jsonText } from '../types/text';
import type { Row } from '../types/value';
import { waitForTurn } from './wait-for-turn';

/** The part of a result that has not been read yet. */
export interface RowFeed {
  readonly done: boolean;
  /** Adds some more rows to the table, perhaps none, and gives their number. */
  pull(into: LocalTable): Promise<number>;
  close(): Promise<void>;
}

/** Rows are only ever appended, so a row's id in DuckDB is its position. */
export function readRows(
  store: Store,
  table: LocalTable,
  offset: number,
  count: number,
  signal?: AbortSignal,
): Promise<Row[]> {
  return store.read(
    `SELECT * FROM ${table.name} WHERE rowid >= ${offset} AND rowid < ${offset + count} ORDER BY rowid`,
    table.types,
    signal,
  );
}

/** The rows of a statement, held in DuckDB and given out in windows. */
export class StoredResult {
  private readonly closing = new AbortController();
  private turn = Promise.resolve();
  /** Once reading has failed, the rest of the rows can never be had. */
  private failure?: CassiopeiaError;

  constructor(
    readonly columns: readonly ResultColumn[],
    readonly table: LocalTable,
    private rowCount: number,
    readonly store: Store,
    private readonly context: StatementContext,
    private feed?: RowFeed,
  ) {}

  get state(): ResultState {
    const { stats, warnings } = this.context;
    return { rowCount: this.rowCount, complete: !this.feed && !this.failure, stats, warnings: [...warnings] };
  }

  /** Reads on until there are so many rows, or no more. The caller is at work for the statement. */
  async fill(rowCount: number): Promise<void> {
    const { feed } = this;
    if (!feed) return;
    try {
      while (this.rowCount < rowCount && !feed.done) this.rowCount += await feed.pull(this.table);
    } catch (error) {
      const { code, message } = toFailure(error);
      this.failure = new CassiopeiaError(
        code === 'cancelled' ? 'value' : code,
        `The result is not whole: ${message} Run the statement again for the rest.`,
      );
      throw error;
    } finally {
      if (feed.done || this.failure) {
        this.feed = undefined;
        await feed.close();
      }
    }
  }

  async window(offset: number, count: number, format: CellFormat, options: RequestOptions): Promise<RowWindow> {
    if (![offset, count].every((bound) => Number.isSafeInteger(bound) && bound >= 0))
      throw new CassiopeiaError('value', 'A window of rows needs whole numbers.');
    if (offset + count > this.rowCount) await this.readOn(offset + count, options);
    const { state, table } = this;
    const write = format === 'json' ? jsonText : displayText;
    const rows = await readRows(
      this.store,
      table,
      offset,
      Math.max(0, Math.min(count, state.rowCount - offset)),
      options.signal,
    );
    return {
      ...state,
      rows: rows.map((row) =>
        table.types.map((type, index) => ((row[index] ?? null) === null ? null : write(row[index] ?? null, type))),
      ),
    };
  }

  /** Reads the rest of the rows, or fails where the result can never be whole. */
  readAll(options: RequestOptions): Promise<void> {
    return this.readOn(Infinity, options);
  }

  /** A result of the same statement, with other rows of the same columns. */
  withRows(table: LocalTable, rowCount: number): StoredResult {
    return new StoredResult(this.columns, table, rowCount, this.store, this.context);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.turn;
    await this.feed?.close();
    await this.table.drop();
  }

  private readOn(rowCount: number, options: RequestOptions): Promise<void> {
    const earlier = this.turn;
    const reading = waitForTurn(earlier, options.signal).then(async () => {
      if (this.failure && rowCount > this.rowCount) throw this.failure;
      if (this.feed) await this.context.during(options, () => this.fill(rowCount), this.closing.signal);
    });
    this.turn = Promise.allSettled([earlier, reading]).then(() => undefined);
    return reading;
  }
}
