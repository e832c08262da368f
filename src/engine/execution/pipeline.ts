import type { Plan, QueryPlan, Scan } from '../logical/nodes';
import { mapInputs } from '../logical/traversal';
import type { RowByRow } from '../physical/row-by-row';
import { selectorKey } from '../pushdown/selectors';
import type { RowFeed } from '../results/stored-result';
import type { LocalTable } from '../store/store';
import { areWide } from '../store/table-parts';
import type { ScanReader } from './scan-reader';
import type { Workspace } from './workspace';

const ROWS_AT_ONCE = 200_000;
const BYTES_AT_ONCE = 20 * 1024 * 1024;

/** For each of a scan's columns, its place among those that are fetched. */
export const positionsIn = ({ request, columns }: Scan): number[] =>
  columns.map(({ selector }) => request.selectors.map(selectorKey).indexOf(selectorKey(selector)));

/** Whether the rows that the server sends are the query's rows as they are. */
export function isBareScan({ plan, columns }: QueryPlan): boolean {
  if (plan.kind !== 'scan' || plan.request.selectors.length !== columns.length) return false;
  return columns.every(({ id }, index) => plan.columns[index]?.attribute.id === id);
}

export const directFeed = (reader: ScanReader): RowFeed => ({
  get done(): boolean {
    return reader.done;
  },
  get wide(): boolean {
    return reader.readsWideRows;
  },
  async pull(into): Promise<number> {
    const before = reader.rowCount;
    await reader.readInto(into, reader.pace === 'whole' ? ROWS_AT_ONCE : 1);
    return reader.rowCount - before;
  },
  close: () => reader.close(),
});

/** Runs a plan on a few pages of its scan at a time. */
export class Pipeline implements RowFeed {
  private remaining: number;

  constructor(
    private readonly query: QueryPlan,
    private readonly shape: RowByRow,
    private readonly reader: ScanReader,
    private readonly stage: LocalTable,
    private readonly into: LocalTable,
    private readonly workspace: Workspace,
  ) {
    this.remaining = shape.limit?.count ?? Infinity;
  }

  get done(): boolean {
    return this.remaining === 0 || this.reader.done;
  }

  get wide(): boolean {
    return this.reader.readsWideRows;
  }

  async pull(): Promise<number> {
    const { reader, stage, into, workspace, shape } = this;
    const { rowCount, byteCount } = reader;
    await reader.readInto(stage, reader.pace === 'whole' ? Math.min(ROWS_AT_ONCE, this.remaining) : 1, BYTES_AT_ONCE);
    const withRemaining = (step: Plan): Plan =>
      workspace.standingFor(
        step,
        step === shape.limit ? { ...step, count: this.remaining } : mapInputs(step, withRemaining),
      );
    const batch = { ...(await workspace.measured(stage)), positions: positionsIn(shape.scan) };
    const added = await workspace.insert({ ...this.query, plan: withRemaining(this.query.plan) }, into, [
      shape.scan,
      batch,
    ]);
    this.remaining -= added;
    if (areWide(reader.rowCount - rowCount, reader.byteCount - byteCount)) await into.makeRoom(added);
    if (!this.done) await stage.clear();
    return added;
  }

  async close(): Promise<void> {
    await this.reader.close();
    await this.stage.drop();
  }
}
