import { hierarchy, tree } from 'd3-hierarchy';
import type { PlanStep } from '../../protocol/plan';

export const STEP_WIDTH = 220;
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
