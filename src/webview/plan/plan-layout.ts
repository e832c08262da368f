import { hierarchy, tree } from 'd3-hierarchy';
import type { PlanStep } from '../../protocol/plan';

export const STEP_WIDTH = 216;
export const STEP_HEIGHT = 84;

export interface PlacedStep {
  readonly step: PlanStep;
  readonly parent?: PlanStep;
  readonly depth: number;
  readonly x: number;
  readonly y: number;
}

/** In the order of the plan's text, with the result on the left and the scans on the right, to suit a wide panel. */
export function placeSteps(root: PlanStep): PlacedStep[] {
  const layout = tree<PlanStep>()
    .nodeSize([STEP_HEIGHT + 20, STEP_WIDTH + 44])
    .separation(() => 1);
  const placed: PlacedStep[] = [];
  layout(hierarchy(root, (step) => step.children)).eachBefore(({ data, parent, depth, x, y }) => {
    placed.push({ step: data, parent: parent?.data, depth, x: y, y: x });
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
