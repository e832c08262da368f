import { type CpuInfo, cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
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

function busyShare(since: readonly CpuInfo[]): number {
  const sum = (all: readonly CpuInfo[], part: 'idle' | 'user' | 'sys'): number =>
    all.reduce((total, { times }) => total + times[part], 0);
  const now = cpus();
  const [idle, user, sys] = (['idle', 'user', 'sys'] as const).map((part) => sum(now, part) - sum(since, part));
  return (user + sys) / (idle + user + sys);
}

/** A JVM goes on compiling and collecting after its answer, which would be charged to whoever runs next. */
async function untilIdle(): Promise<void> {
  for (let tries = 0; tries < 30; tries++) {
    const before = cpus();
    await sleep(100);
    if (busyShare(before) < 0.2) return;
  }
}

/** Gives each contender's best timing. After warming up they take turns, so that drift touches all alike. */
export async function compare(
  contenders: readonly Contender[],
  workload: Workload,
  runs: number,
  { warmUps = 1 } = {},
): Promise<Timing[]> {
  const entries = contenders.map((contender) =>
    Object.entries(contender.waysToRun(workload)).map(([way, run]) => ({ way, run, seconds: [] as number[] })),
  );
  for (const { run } of entries.flat()) for (let count = 0; count < warmUps; count++) await run();
  for (let round = 0; round < runs; round++) {
    for (const { run, seconds } of entries.flat()) {
      await untilIdle();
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
