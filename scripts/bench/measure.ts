import type { Contender, Workload } from './bench';

export interface Timing {
  readonly contender: string;
  readonly way: string;
  readonly median: number;
  readonly fastest: number;
  readonly slowest: number;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function timingOf(contender: string, way: string, seconds: readonly number[]): Timing {
  return { contender, way, median: median(seconds), fastest: Math.min(...seconds), slowest: Math.max(...seconds) };
}

/** Gives each contender's best timing. After a run to warm up they take turns, so that drift touches all alike. */
export async function compare(
  contenders: readonly Contender[],
  workload: Workload,
  runs: number,
  { warmUp = true } = {},
): Promise<Timing[]> {
  const entries = contenders.map((contender) =>
    Object.entries(contender.waysToRun(workload)).map(([way, run]) => ({ way, run, seconds: [] as number[] })),
  );
  for (const { run } of warmUp ? entries.flat() : []) await run();
  for (let round = 0; round < runs; round++) {
    for (const { run, seconds } of entries.flat()) {
      const start = performance.now();
      seconds.push((await run()) ?? (performance.now() - start) / 1000);
    }
  }
  return entries.flatMap((ways, index) =>
    ways
      .map(({ way, seconds }) => timingOf(contenders[index].name, way, seconds))
      .sort((a, b) => a.median - b.median)
      .slice(0, 1),
  );
}

export const geometricMean = (ratios: readonly number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
