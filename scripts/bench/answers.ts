import assert from 'node:assert/strict';
import type { Workload } from './bench';

/** Spark gives a float widened to a double, and rounds a decimal quotient to 6 places. */
const isNear = (got: unknown, want: unknown): boolean =>
  typeof got === 'number' && typeof want === 'number' && !(Number.isInteger(got) && Number.isInteger(want))
    ? Math.fround(got) === Math.fround(want) || Math.abs(got - want) <= 1e-6
    : got === want;

export function checkAnswer(
  rows: readonly (readonly unknown[])[],
  { answer, sql }: Pick<Workload, 'answer' | 'sql'>,
): void {
  assert.equal(rows.length, answer.length, `the number of rows of ${sql}`);
  answer.forEach((want, index) => {
    const same =
      rows[index].length === want.length && want.every((value, column) => isNear(rows[index][column], value));
    assert.ok(same, `${sql} gave ${JSON.stringify(rows[index])}, not ${JSON.stringify(want)}`);
  });
}
