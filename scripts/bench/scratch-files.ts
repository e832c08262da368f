import { createReadStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The target for the engine's peak memory. */
export const MOST_MEGABYTES = 700;

/** Node's arguments for a process whose memory `peakMegabytes` is to tell. */
export const MEASURING_MEMORY = ['-r', join(__dirname, 'peak-memory.cjs')];

/** Of the last such process that ended within `inScratchFolder`. */
export const peakMegabytes = (): number => Number(readFileSync(process.env.CASSIOPEIA_PEAK_FILE, 'utf8'));

/** Lends a folder, in which the processes that are started meanwhile also keep their checkpoints. */
export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'bench-files-'));
  Object.assign(process.env, { CASSIOPEIA_STATE_DIR: folder, CASSIOPEIA_PEAK_FILE: join(folder, 'peak') });
  await work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

export async function lineCount(file: string): Promise<number> {
  let count = 0;
  for await (const bytes of createReadStream(file) as AsyncIterable<Buffer>)
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  return count;
}
