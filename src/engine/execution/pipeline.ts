import type { StagedRows } from '../duckdb/plan-sql';
import type { Limit, Plan, QueryPlan, Scan } from '../logical/nodes';
import { hasSubquery, isVolatile, outerReferencesOf } from '../logical/properties';
import { expressionsOf, mapInputs } from '../logical/traversal';
import type { RowFeed } from '../results/stored-result';
import type { LocalTable } from '../store/store';
import type { ScanReader } from './scan-reader';

/** A plan that turns each row of one scan into rows of the result, so that it can stop at any page. */
export interface RowByRow {
  readonly scan: Scan;
  readonly limit?: Limit;
}

export function asRowByRow(plan: Plan, mayLimit = true): RowByRow | undefined {
  if (plan.kind === 'scan') return plan.lookup ? undefined : { scan: plan };
  // A seeded rand() would start again with each page.
  if (
    expressionsOf(plan).some((expression) => hasSubquery(expression) || isVolatile(expression)) ||
    outerReferencesOf(plan).length > 0
  )
    return undefined;
  if (plan.kind === 'project') return asRowByRow(plan.input, mayLimit);
  if (plan.kind === 'filter' || plan.kind === 'generate') return asRowByRow(plan.input, false);
  if (plan.kind !== 'limit' || !mayLimit || plan.keys.length > 0 || plan.offset > 0) return undefined;
  const below = asRowByRow(plan.input, false);
  return below && { ...below, limit: plan };
}

export interface PipelineParts {
  readonly reader: ScanReader;
  readonly stage: LocalTable;
  /** How many rows to gather before DuckDB works on them. */
  readonly rowsAtOnce: number;
  stagedRows(): Promise<StagedRows>;
  insert(query: QueryPlan, into: LocalTable, staged: StagedRows): Promise<number>;
}

/** Runs a row-by-row plan on a few pages at a time. */
export class Pipeline implements RowFeed {
  private remaining: number;

  constructor(
    private readonly query: QueryPlan,
    private readonly shape: RowByRow,
    private readonly parts: PipelineParts,
  ) {
    this.remaining = shape.limit?.count ?? Infinity;
  }

  get done(): boolean {
    return this.remaining === 0 || this.parts.reader.done;
  }

  async pull(into: LocalTable): Promise<number> {
    const { reader, stage, rowsAtOnce } = this.parts;
    await reader.readInto(stage, Math.min(rowsAtOnce, this.remaining));
    const withRemaining = (step: Plan): Plan =>
      step === this.shape.limit ? { ...step, count: this.remaining } : mapInputs(step, withRemaining);
    const added = await this.parts.insert(
      { ...this.query, plan: withRemaining(this.query.plan) },
      into,
      await this.parts.stagedRows(),
    );
    this.remaining -= added;
    if (!this.done) await stage.clear();
    return added;
  }

  async close(): Promise<void> {
    await this.parts.reader.close();
    await this.parts.stage.drop();
  }
}
