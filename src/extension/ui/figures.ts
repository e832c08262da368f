import type { Progress, Stats } from '../../protocol/results';

const number = (value: number, decimals = 0): string => value.toLocaleString('en', { maximumFractionDigits: decimals });

export const counted = (count: number, noun: string): string => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

export const requestUnits = (charge: number): string => `${number(charge, 2)} RU`;

export function duration(milliseconds: number): string {
  if (milliseconds < 1000) return `${number(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${number(milliseconds / 1000, 1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** What a statement took: its time, then whatever else there is to say. */
export function costFigures(stats: Stats): string[] {
  return [
    duration(stats.elapsedMs),
    ...(stats.requestCharge === null ? [] : [requestUnits(stats.requestCharge)]),
    ...(stats.retries > 0 ? [`${counted(stats.retries, 'request')} retried`] : []),
  ];
}

export function progressFigures(progress: Progress): string[] {
  return [
    ...(progress.throttled ? ['throttled'] : []),
    ...(progress.rowsRead > 0 ? [`${counted(progress.rowsRead, 'row')} read`] : []),
    ...(progress.rowsWritten > 0 ? [`${counted(progress.rowsWritten, 'row')} written`] : []),
    ...(progress.requestCharge === null ? [] : [requestUnits(progress.requestCharge)]),
  ];
}
