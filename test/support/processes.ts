import { setTimeout as delay } from 'node:timers/promises';

/** The environment that makes `folder` the temporary one on any system. */
export const temporaryFolderVariables = (folder: string) => ({ TMPDIR: folder, TMP: folder, TEMP: folder });

export async function until(condition: () => unknown, what: string) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 1000) throw new Error(`Gave up waiting until ${what}.`);
    await delay(20);
  }
}
