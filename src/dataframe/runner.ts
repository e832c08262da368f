import { harmless, TextTable } from '../language/text-table';
import type { SessionSpec } from '../protocol/connection';
import type { EngineApi, RequestOptions } from '../protocol/engine-api';
import { CassiopeiaError } from '../protocol/failure';
import { FIRST_WINDOW_ROWS, resultWindows } from '../protocol/result-windows';
import type { StatementOutcome, StatementPreview, Stats } from '../protocol/results';
import { type Row, rowReader } from './rows';

export type Options = Readonly<Record<string, string | number | bigint | boolean>>;
export type Settings = Readonly<Record<string, string>>;

export const asSettings = (options: Options = {}): Settings =>
  Object.fromEntries(Object.entries(options).map(([key, value]) => [key, String(value)]));

export const warnProcess = (message: string): void => process.emitWarning(message, 'CassiopeiaWarning');

export interface Statement {
  readonly text: string;
  readonly settings: Settings;
}

export interface RunResult {
  /** What a statement without rows did, such as `Upserted 6 rows into books_ks.books.` */
  readonly summary?: string;
  readonly rows: Row[];
  readonly stats: Stats;
  readonly warnings: readonly string[];
}

/** Sends one session's SQL to the engine. */
export class Runner {
  // Both lead to the password, which neither a log of the session nor another extension may see.
  readonly #engine: EngineApi;
  #session: SessionSpec;
  private closed = false;

  constructor(
    engine: EngineApi,
    session: SessionSpec,
    private readonly warn: (message: string) => void,
  ) {
    this.#engine = engine;
    this.#session = session;
  }

  async run(statement: Statement, options?: RequestOptions): Promise<RunResult> {
    const outcome = await this.start(statement, undefined, options);
    const rows: Row[] = [];
    for await (const row of this.rowsOf(outcome, options)) rows.push(row);
    return { summary: outcome.summary, rows, stats: outcome.stats, warnings: outcome.warnings };
  }

  async *stream(statement: Statement, options?: RequestOptions): AsyncGenerator<Row, void> {
    yield* this.rowsOf(await this.start(statement, FIRST_WINDOW_ROWS, options), options);
  }

  /** The first rows as a table, which says so if there are more. */
  async table(statement: Statement, count: number, options?: RequestOptions): Promise<string> {
    const { resultId, columns, warnings } = await this.start(statement, count + 1, options);
    if (resultId === undefined) return '';
    try {
      const request = { resultId, offset: 0, count: count + 1, format: 'display' } as const;
      const { rows, warnings: all } = await this.#engine.request('result/rows', request, options);
      this.warnOf(all.slice(warnings.length));
      const table = new TextTable(columns);
      const more = rows.length > count ? `only showing top ${count} ${count === 1 ? 'row' : 'rows'}\n` : '';
      return table.add(rows.slice(0, count)) + table.rule() + more;
    } finally {
      await this.#engine.request('result/close', { resultId });
    }
  }

  async preview(statement: Statement, options?: RequestOptions): Promise<StatementPreview> {
    this.checkOpen();
    return this.#engine.request('statement/preview', { session: this.#session, dialect: 'sql', ...statement }, options);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.#engine.request('session/close', { sessionId: this.#session.id });
  }

  private checkOpen(): void {
    if (this.closed) throw new CassiopeiaError('connection', 'The session is closed.');
  }

  private async start(statement: Statement, firstRows?: number, options?: RequestOptions): Promise<StatementOutcome> {
    this.checkOpen();
    const request = { session: this.#session, dialect: 'sql', ...statement, firstRows } as const;
    const outcome = await this.#engine.request('statement/run', request, options);
    this.#session = { ...this.#session, keyspace: outcome.keyspace, changedSettings: outcome.changedSettings };
    this.warnOf(outcome.warnings);
    return outcome;
  }

  private warnOf(warnings: readonly string[]): void {
    for (const warning of warnings) this.warn(harmless(warning));
  }

  private async *rowsOf(outcome: StatementOutcome, options?: RequestOptions): AsyncGenerator<Row, void> {
    const { resultId, columns } = outcome;
    if (resultId === undefined) return;
    let warned = outcome.warnings.length;
    // Whatever can fail is within the loop, whose end closes the result.
    for await (const { rows, warnings } of resultWindows(this.#engine, resultId, 'json', options)) {
      this.warnOf(warnings.slice(warned));
      warned = warnings.length;
      yield* rows.map(rowReader(columns));
    }
  }
}
