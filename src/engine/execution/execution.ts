import type { StepMetrics } from '../../protocol/plan';
import { measureDecimals } from '../duckdb/decimal-bounds';
import { querySql, type StagedRows } from '../duckdb/plan-sql';
import type { Broadcast, Cached, Plan, QueryPlan, Scan, Values } from '../logical/nodes';
import { hasSubquery, isVolatile } from '../logical/properties';
import { childPlansOf, expressionsOf, inputsOf, outputOf, stepsOf } from '../logical/traversal';
import type { Measurements } from '../physical/describe-plan';
import { selectorKey } from '../pushdown/selectors';
import type { RowFeed } from '../results/stored-result';
import type { ScanPace, ScanRequest, Source } from '../sources/source';
import type { LocalTable, Store } from '../store/store';
import type { CacheUse } from './caches';
import { MAX_JOIN_KEYS, withLookedUpKeys } from './lookup-keys';
import { Pipeline, asRowByRow, type RowByRow } from './pipeline';
import { ScanReader, selectorType } from './scan-reader';
import type { StatementContext } from './statement-context';

/** Past this many rows, appending them to a table is quicker than writing them as SQL. */
const MOST_INLINE_ROWS = 50;
/** A read of more rows than this gains more from parallel ranges than it loses by reading ahead. */
const MOST_ROWS_ON_DEMAND = 20_000;
const ROWS_AT_ONCE = 200_000;

export interface ExecutionServices {
  readonly store: Store;
  readonly source: Source;
  readonly context: StatementContext;
  readonly caches: CacheUse;
}

export interface QueryRows {
  readonly table: LocalTable;
  readonly rowCount: number;
  /** Present while the plan may give more rows. */
  readonly feed?: RowFeed;
}

const isRepeatable = (plan: Plan): boolean =>
  ['scan', 'cached'].includes(plan.kind) ||
  (['filter', 'project', 'values', 'range'].includes(plan.kind) &&
    !expressionsOf(plan).some((part) => isVolatile(part) || hasSubquery(part)) &&
    inputsOf(plan).every(isRepeatable));

const positionsIn = ({ request, columns }: Scan): number[] =>
  columns.map(({ selector }) => request.selectors.map(selectorKey).indexOf(selectorKey(selector)));

/** One run of a physical plan: stages what comes from the server, then lets DuckDB do the rest. */
export class Execution implements Measurements {
  private readonly staged = new Map<Plan, StagedRows>();
  private readonly stagedRequests = new Map<ScanRequest, StagedRows>();
  private readonly readers = new Map<ScanRequest | Scan, ScanReader>();
  private readonly prepared = new Set<Plan>();
  private readonly scratch: LocalTable[] = [];

  constructor(
    private readonly query: QueryPlan,
    private readonly services: ExecutionServices,
  ) {}

  metricsOf(step: Plan): StepMetrics | undefined {
    return step.kind === 'scan' ? this.readerOf(step)?.metrics : undefined;
  }

  requestOf(scan: Scan): ScanRequest {
    return this.readerOf(scan)?.request ?? scan.request;
  }

  /** With `mayPause`, a row-by-row plan reads nothing until its feed is pulled. */
  async run(mayPause: boolean): Promise<QueryRows> {
    const table = await this.services.store.createTable(this.query.columns.map(({ type }) => type));
    try {
      const shape = asRowByRow(this.query.plan);
      if (shape) return { table, rowCount: 0, feed: await this.pipeline(this.query, shape, mayPause) };
      await this.prepare(this.query.plan);
      return { table, rowCount: await this.insert(this.query, table) };
    } catch (error) {
      this.scratch.push(table);
      throw error;
    } finally {
      await Promise.allSettled(this.scratch.map((used) => used.drop()));
    }
  }

  private readerOf(scan: Scan): ScanReader | undefined {
    return this.readers.get(scan) ?? this.readers.get(scan.request);
  }

  private sql(query: QueryPlan, override?: readonly [Plan, StagedRows]): string {
    const { store, context } = this.services;
    return querySql(query, store, context.now, (step) =>
      step === override?.[0] ? override[1] : this.staged.get(step),
    );
  }

  private insert(query: QueryPlan, into: LocalTable, override?: readonly [Plan, StagedRows]): Promise<number> {
    return this.services.store.run(
      `INSERT INTO ${into.name} ${this.sql(query, override)}`,
      this.services.context.signal,
    );
  }

  private async measured(table: LocalTable): Promise<StagedRows> {
    return { table, bounds: await measureDecimals(table, this.services.store, this.services.context.signal) };
  }

  private async scratchTable(types: LocalTable['types']): Promise<LocalTable> {
    const table = await this.services.store.createTable(types);
    this.scratch.push(table);
    return table;
  }

  private async pipeline(query: QueryPlan, shape: RowByRow, mayPause: boolean): Promise<Pipeline> {
    const { store, source, context } = this.services;
    const { scan, limit } = shape;
    const pace: ScanPace = mayPause || (limit?.count ?? Infinity) <= MOST_ROWS_ON_DEMAND ? 'onDemand' : 'whole';
    const stage = await store.createTable(scan.request.selectors.map(selectorType));
    const reader = new ScanReader(scan.request, pace, source, context);
    this.readers.set(scan, reader);
    return new Pipeline(query, shape, {
      reader,
      stage,
      rowsAtOnce: pace === 'whole' ? ROWS_AT_ONCE : 1,
      stagedRows: async () => ({ ...(await this.measured(stage)), positions: positionsIn(scan) }),
      insert: (part, into, rows) => this.insert(part, into, [scan, rows]),
    });
  }

  private async prepare(plan: Plan): Promise<void> {
    if (this.prepared.has(plan)) return;
    this.prepared.add(plan);
    const shape = plan.kind === 'limit' ? asRowByRow(plan) : undefined;
    if (shape && shape.scan.request.limit === undefined)
      this.staged.set(plan, await this.stageUntilEnough(plan, shape));
    else if (plan.kind === 'scan')
      this.staged.set(plan, { ...(await this.stageScan(plan)), positions: positionsIn(plan) });
    else if (plan.kind === 'cached') this.staged.set(plan, await this.stageCache(plan));
    else for (const child of childPlansOf(plan)) await this.prepare(child);

    if (plan.kind === 'values') await this.stageValues(plan);
    // The join must see the very rows whose keys were looked up.
    if (plan.kind === 'broadcast' && !isRepeatable(plan.input)) {
      const columns = outputOf(plan);
      const table = await this.scratchTable(columns.map(({ type }) => type));
      await this.insert({ plan: plan.input, columns }, table);
      this.staged.set(plan, await this.measured(table));
    }
  }

  private async stageUntilEnough(plan: Plan, shape: RowByRow): Promise<StagedRows> {
    const columns = outputOf(plan);
    const table = await this.scratchTable(columns.map(({ type }) => type));
    const pipeline = await this.pipeline({ plan, columns }, shape, false);
    try {
      while (!pipeline.done) await pipeline.pull(table);
    } finally {
      await pipeline.close();
    }
    return this.measured(table);
  }

  private async stageValues(plan: Values): Promise<void> {
    if (plan.rows.length <= MOST_INLINE_ROWS || plan.rows.some((row) => row.some((cell) => cell.kind !== 'literal')))
      return;
    const table = await this.scratchTable(plan.output.map(({ type }) => type));
    table.append({
      kind: 'values',
      rows: plan.rows.map((row) => row.map((cell) => (cell.kind === 'literal' ? cell.value : null))),
    });
    table.flush();
    this.staged.set(plan, await this.measured(table));
  }

  private stageCache(plan: Cached): Promise<StagedRows> {
    return this.services.caches.rowsOf(plan, async (table) => {
      await this.prepare(plan.input);
      await this.insert({ plan: plan.input, columns: plan.columns }, table);
      return this.measured(table);
    });
  }

  private async stageScan(scan: Scan): Promise<StagedRows> {
    const known = this.stagedRequests.get(scan.request);
    if (known) return known;
    const request = await this.withKeys(scan);
    const table = await this.scratchTable(request.selectors.map(selectorType));
    const pace = (request.limit ?? Infinity) <= MOST_ROWS_ON_DEMAND && !request.order ? 'onDemand' : 'whole';
    const reader = new ScanReader(request, pace, this.services.source, this.services.context);
    this.readers.set(scan.request, reader);
    await reader.readInto(table);
    const rows = await this.measured(table);
    this.stagedRequests.set(scan.request, rows);
    return rows;
  }

  private async withKeys({ request, lookup }: Scan): Promise<ScanRequest> {
    const broadcast =
      lookup &&
      stepsOf(this.query.plan).find(
        (step): step is Broadcast => step.kind === 'broadcast' && step.id === lookup.broadcast,
      );
    if (!lookup || !broadcast) return request;
    await this.prepare(broadcast);
    const columns = broadcast.keys.map((expression, index) => ({
      attribute: { id: -1 - index, name: '', type: expression.type },
      expression,
    }));
    const keys = this.sql({
      plan: { kind: 'project', input: broadcast, columns },
      columns: columns.map(({ attribute }) => attribute),
    });
    const { store, context } = this.services;
    const rows = await store.read(
      `SELECT DISTINCT * FROM (${keys}) LIMIT ${MAX_JOIN_KEYS + 1}`,
      broadcast.keys.map(({ type }) => type),
      context.signal,
    );
    return withLookedUpKeys(request, lookup, broadcast, rows);
  }
}
