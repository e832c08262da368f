import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

export const PATIENCE_MS = 30_000;

/** Repeats a check until it passes, and otherwise throws its last error. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(40);
    }
  }
}

/** Waits until what is read equals the value, or matches the pattern. */
export function shows(read: () => unknown, expected: unknown): Promise<void> {
  return eventually(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match(String(actual), expected);
    else assert.deepEqual(actual, expected);
  });
}

/** How long one try may take, of a step that is tried again. */
export const ONE_TRY = { timeout: 3000 };

/** Acts until it has had its effect. A click is lost when its target is drawn anew between the press and the release. */
export function insist(act: () => Promise<unknown>, hasWorked: () => Promise<boolean>): Promise<void> {
  let tried = false;
  return eventually(async () => {
    if (tried && (await hasWorked())) return;
    tried = true;
    await act();
    for (const deadline = Date.now() + ONE_TRY.timeout; !(await hasWorked()); await sleep(20))
      assert.ok(Date.now() < deadline, `This had no effect: ${act}`);
  });
}
