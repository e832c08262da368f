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

const MARGIN = 14;
const SMALLEST_READABLE_ZOOM = 0.65;

/** The whole plan if it can be read at that size, and otherwise as much as fits around one step. */
export function openingViewport(
  placed: readonly PlacedStep[],
  focus: PlanStep | undefined,
  frame: { width: number; height: number },
): { x: number; y: number; zoom: number } {
  const centre = placed.find(({ step }) => step === focus) ?? placed[0];
  const along = (axis: 'x' | 'y', size: number, room: number): { fit: number; offset: (zoom: number) => number } => {
    const start = Math.min(...placed.map((step) => step[axis]));
    const end = Math.max(...placed.map((step) => step[axis])) + size;
    const offset = (zoom: number): number => {
      if ((end - start) * zoom <= room - MARGIN) return (room - (start + end) * zoom) / 2;
      const centred = room / 2 - ((centre?.[axis] ?? 0) + size / 2) * zoom;
      return Math.min(MARGIN - start * zoom, Math.max(room - MARGIN - end * zoom, centred));
    };
    return { fit: (room - 2 * MARGIN) / (end - start), offset };
  };
  const [across, down] = [along('x', STEP_WIDTH, frame.width), along('y', STEP_HEIGHT, frame.height)];
  const zoom = Math.max(SMALLEST_READABLE_ZOOM, Math.min(1, across.fit, down.fit));
  return { x: across.offset(zoom), y: down.offset(zoom), zoom };
}

/** In the order of the plan's text. The result is on the left, to suit a wide panel, or else at the top. */
export function placeSteps(root: PlanStep, upright: boolean): PlacedStep[] {
  const layout = tree<PlanStep>()
    .nodeSize(upright ? [STEP_WIDTH + 16, STEP_HEIGHT + 44] : [STEP_HEIGHT + 14, STEP_WIDTH + 40])
    .separation(() => 1);
  const placed: PlacedStep[] = [];
  layout(hierarchy(root, (step) => step.children)).eachBefore(({ data, parent, depth, x, y }) => {
    placed.push({ step: data, parent: parent?.data, depth, ...(upright ? { x, y } : { x: y, y: x }) });
  });
  return placed;
}
