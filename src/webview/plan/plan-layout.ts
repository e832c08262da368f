import { hierarchy, tree } from 'd3-hierarchy';
import type { PlanStep } from '../../protocol/plan';

export const STEP_WIDTH = 204;
export const STEP_HEIGHT = 78;

export interface PlacedStep {
  readonly step: PlanStep;
  readonly parent?: PlanStep;
  readonly depth: number;
  readonly x: number;
  readonly y: number;
}

/** In the order of the plan's text. The result is on the left, to suit a wide panel, or else at the top. */
export function placeSteps(root: PlanStep, upright: boolean): PlacedStep[] {
  const layout = tree<PlanStep>()
    .nodeSize(upright ? [STEP_WIDTH + 16, STEP_HEIGHT + 32] : [STEP_HEIGHT + 14, STEP_WIDTH + 40])
    .separation(() => 1);
  const placed: PlacedStep[] = [];
  layout(hierarchy(root, (step) => step.children)).eachBefore(({ data, parent, depth, x, y }) => {
    placed.push({ step: data, parent: parent?.data, depth, ...(upright ? { x, y } : { x: y, y: x }) });
  });
  return placed;
}

/** By request units where the server reported any, else by time. Undefined until the plan has run. */
export function costliestStep(steps: readonly PlanStep[]): PlanStep | undefined {
  const measure = steps.some(({ metrics }) => metrics?.requestCharge) ? 'requestCharge' : 'elapsedMs';
  const cost = (step: PlanStep): number => step.metrics?.[measure] ?? 0;
  const [costliest, next] = steps.toSorted((a, b) => cost(b) - cost(a));
  return costliest && next && cost(costliest) > cost(next) ? costliest : undefined;
}

export function metricsText({ metrics = {} }: PlanStep): string {
  const { rows, elapsedMs, pages, requestCharge } = metrics;
  const figure = (value: number | undefined, one: string, many = one, decimals = 0): string | undefined =>
    value === undefined
      ? undefined
      : `${value.toLocaleString('en', { maximumFractionDigits: decimals })} ${value === 1 ? one : many}`;
  return [
    figure(rows, 'row', 'rows'),
    figure(elapsedMs, 'ms'),
    figure(pages, 'page', 'pages'),
    figure(requestCharge, 'RU', 'RU', 2),
  ]
    .filter(Boolean)
    .join(' · ');
}
