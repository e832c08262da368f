import type { PlanStep } from '../../protocol/plan';

export const stepsOf = (step: PlanStep): PlanStep[] => [step, ...step.children.flatMap(stepsOf)];

export interface PlanCosts {
  /** Each step's part of the whole, from 0 to 1. Empty until the plan has run. */
  readonly shares: ReadonlyMap<PlanStep, number>;
  readonly measure: 'request units' | 'time';
  readonly costliest?: PlanStep;
}

/** By request units where the server reported any, else by time. */
export function costsOf(root: PlanStep): PlanCosts {
  const steps = stepsOf(root);
  const charged = steps.some(({ metrics }) => metrics?.requestCharge);
  const cost = ({ metrics }: PlanStep): number => (charged ? metrics?.requestCharge : metrics?.elapsedMs) ?? 0;
  const total = steps.reduce((sum, step) => sum + cost(step), 0);
  const costly = steps.filter((step) => cost(step) > 0).sort((a, b) => cost(b) - cost(a));
  return {
    shares: new Map(steps.length > 1 ? costly.map((step) => [step, cost(step) / total]) : []),
    measure: charged ? 'request units' : 'time',
    costliest: steps.length > 1 ? costly[0] : undefined,
  };
}

export const percent = (share: number): string => (share < 0.01 ? '<1%' : `${Math.round(share * 100)}%`);

export function metricsText({ metrics = {} }: PlanStep): string {
  const { rows, elapsedMs, pages, requestCharge } = metrics;
  const figure = (value: number | undefined, one: string, many = one, decimals = 0): string | undefined =>
    value === undefined
      ? undefined
      : `${value.toLocaleString('en', { maximumFractionDigits: decimals })} ${value === 1 ? one : many}`;
  return [
    figure(rows, 'row', 'rows'),
    figure(elapsedMs, 'ms', 'ms', (elapsedMs ?? 0) < 10 ? 1 : 0),
    figure(pages, 'page', 'pages'),
    figure(requestCharge, 'RU', 'RU', 2),
  ]
    .filter(Boolean)
    .join(' · ');
}
