import type { StepMetrics } from '../../protocol/plan';
import type { FindStaged } from '../duckdb/plan-sql';
import type { Operator } from '../duckdb/profile';
import type { Plan } from '../logical/nodes';
import { childPlansOf, inputsOf } from '../logical/traversal';

/** The operators with which DuckDB does each kind of step. */
const OPERATORS: Partial<Record<Plan['kind'], RegExp>> = {
  filter: /^FILTER$/,
  aggregate: /GROUP_BY$|_AGGREGATE$/,
  sort: /^ORDER_BY$/,
  limit: /^TOP_N$|LIMIT$/,
  window: /WINDOW$/,
  generate: /^UNNEST$/,
  join: /JOIN$|^CROSS_PRODUCT$/,
};
/** These give a row for each that they take. */
const ROW_FOR_ROW: readonly Plan['kind'][] = ['project', 'sort', 'window', 'broadcast'];

const operatorsOf = (operator: Operator): Operator[] => [operator, ...operator.inputs.flatMap(operatorsOf)];
const setKey = (tables: readonly string[]): string => [...new Set(tables)].sort().join();

/** Pairs steps and operators of one kind over the same tables. Where DuckDB has reshaped the plan, some find no pair. */
function pair(root: Plan, profile: Operator, findStaged: FindStaged): Map<Operator, Plan> {
  const groups = new Map<string, { steps: Plan[]; tables: string }>();
  const visit = (step: Plan): string[] => {
    const staged = findStaged(step);
    if (staged) return [staged.table.name];
    const tables = childPlansOf(step).flatMap(visit);
    const key = `${step.kind} ${setKey(tables)}`;
    groups.set(key, { steps: [step, ...(groups.get(key)?.steps ?? [])], tables: setKey(tables) });
    return tables;
  };
  visit(root);
  const isBelow = (step: Plan, above: Plan): boolean =>
    childPlansOf(above).some((child) => child === step || isBelow(step, child));
  const operators = operatorsOf(profile);
  const pairs = new Map<Operator, Plan>();
  for (const { steps, tables } of groups.values()) {
    const [top] = steps;
    const matching = (pattern: RegExp | undefined): Operator[] =>
      operators.filter((operator) => pattern?.test(operator.type) && setKey(operator.tables) === tables);
    let found = matching(top && OPERATORS[top.kind]);
    // DuckDB does a simple filter while it reads. For a top-N it may read twice, and the filter is in the later read.
    if (top?.kind === 'filter' && found.length === 0 && findStaged(top.input)) {
      const reads = matching(/^TABLE_SCAN$/);
      found = matching(/^TOP_N$/).length === 1 && reads.length === 2 && root.kind === 'limit' ? reads.slice(1) : reads;
    }
    const isChain = steps.every((step, index) => index === 0 || isBelow(step, steps[index - 1] ?? step));
    if (found.length === steps.length && isChain)
      found.forEach((operator, index) => pairs.set(operator, steps[index] ?? root));
  }
  return pairs;
}

/** The rows and time of the local steps, added up over all the statements that DuckDB ran for them. */
export class StepFigures {
  private readonly rows = new Map<Plan, number>();
  private readonly elapsedMs = new Map<Plan, number>();

  /** `original` gives the step of the plan that a step of `root` is a copy of. */
  add(root: Plan, rowCount: number, profile: Operator, findStaged: FindStaged, original: (step: Plan) => Plan): void {
    const add = (figures: Map<Plan, number>, step: Plan, amount: number): void =>
      void figures.set(original(step), (figures.get(original(step)) ?? 0) + amount);
    const pairs = pair(root, profile, findStaged);
    // The time of an operator without a step goes to the step above it.
    const spend = (operator: Operator, above: Plan): void => {
      const step = pairs.get(operator) ?? above;
      add(this.elapsedMs, step, operator.elapsedMs);
      for (const input of operator.inputs) spend(input, step);
    };
    spend(profile, root);
    let top = root;
    while (ROW_FOR_ROW.includes(top.kind) && 'input' in top && !findStaged(top)) top = top.input;
    const counts = new Map([...pairs].map(([operator, step]) => [step, operator.rows]));
    if (!findStaged(top)) counts.set(top, rowCount);
    for (const [step, count] of counts) add(this.rows, step, count);
  }

  setRows(step: Plan, count: number): void {
    this.rows.set(step, count);
  }

  /** `measured` gives the figures of the steps that DuckDB did not run. */
  of(step: Plan, measured: (step: Plan) => StepMetrics | undefined): StepMetrics | undefined {
    const own = measured(step);
    if (own) return own;
    const passed =
      step.kind === 'union' || ROW_FOR_ROW.includes(step.kind)
        ? inputsOf(step).map((input) => this.of(input, measured)?.rows)
        : [undefined];
    const inherited = passed.every((count) => count !== undefined)
      ? passed.reduce((sum, count) => sum + count, 0)
      : undefined;
    const rows = (step.kind === 'values' ? step.rows.length : undefined) ?? inherited ?? this.rows.get(step);
    const elapsedMs = this.elapsedMs.get(step);
    return rows === undefined && elapsedMs === undefined ? undefined : { rows, elapsedMs };
  }
}
