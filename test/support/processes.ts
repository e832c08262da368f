import { execFileSync, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

export const projectRoot = join(__dirname, '..', '..');
const PARTS = ['cli', 'engine', 'dataframe'] as const;

let isBuilt = false;

/** The path of a bundle, which is built first if it is out of date. */
export function built(part: (typeof PARTS)[number]) {
  if (!isBuilt)
    execFileSync(process.execPath, [join(projectRoot, 'scripts', 'build.mjs'), ...PARTS], { stdio: 'pipe' });
  isBuilt = true;
  return join(projectRoot, 'dist', `${part}.js`);
}

/** Starts Node. A process that hangs is killed, and so fails its test. */
export function startNode(args: string[], options: SpawnOptions = {}) {
  const env = { ...process.env, CASSIOPEIA_CONNECTION: undefined, CASSIOPEIA_PASSWORD: undefined, ...options.env };
  const child = spawn(process.execPath, args, { timeout: 100_000, killSignal: 'SIGKILL', ...options, env });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return { child, output, done: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export function runCli(args: string[], { input = '', ...options }: SpawnOptions & { input?: string | Buffer } = {}) {
  const { child, done } = startNode([built('cli'), ...args], options);
  child.stdin.on('error', () => undefined).end(input);
  return done;
}

export const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The environment that makes `folder` the temporary one on any system. */
export const temporaryFolderVariables = (folder: string) => ({ TMPDIR: folder, TMP: folder, TEMP: folder });

/** An empty folder for each test of the suite. */
export function folderForEachTest() {
  const folder = {
    path: '',
    engineFolders: () => readdirSync(folder.path).filter((name) => name.startsWith('cassiopeia-')),
  };
  beforeEach(() => void (folder.path = mkdtempSync(join(tmpdir(), 'test-'))));
  afterEach(() => rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}

export async function until(condition: () => unknown, what: string) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 1500) throw new Error(`Gave up waiting until ${what}.`);
    await delay(20);
  }
}
