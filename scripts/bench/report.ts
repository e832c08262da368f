import type { Timing } from './measure';

export const verdict = (target: string, met: boolean): string => `${target}: ${met ? 'met' : 'MISSED'}`;

export function spread({ median, fastest, slowest }: Timing): string {
  const [scale, unit, digits] = median < 0.2 ? [1000, 'ms', 1] : [1, 's', 2];
  const figure = (seconds: number): string => (seconds * scale).toFixed(digits);
  return `${figure(median)} ${unit}${fastest < slowest ? ` (${figure(fastest)}–${figure(slowest)})` : ''}`;
}

export const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

/** Prints a Markdown table, ready for the docs. */
export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log(['', title, '', ...[header, rule, ...rows].map(line)].join('\n'));
}
