import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../install.mjs';

/** Runs a script in a Node of its own, which does not outlive this one, and gives its exit status. */
export async function runNode(args, env = {}, output = 'inherit') {
  const options = { cwd: projectRoot, stdio: ['inherit', output, output], env: { ...process.env, ...env } };
  const child = spawn(process.execPath, args, options);
  const kill = () => child.kill();
  process.once('exit', kill);
  const [status] = await once(child, 'exit');
  process.off('exit', kill);
  return status;
}

/** Runs the tests in a folder of test/, and gives `{ passed, failed }`. With `holdOutput`, it also gives their `output`. */
export async function runMocha(folder, env, { holdOutput = false } = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'test-counts-'));
  const countsFile = join(directory, 'counts.json');
  const args = [
    'node_modules/mocha/bin/mocha.js',
    ...['--require', 'tsx/cjs', '--timeout', '60000', '--slow', '4000', '--forbid-only', '--exit'],
    ...['--reporter', join(projectRoot, 'scripts/test/counting-reporter.cjs')],
    `test/${folder}/**/*.test.ts`,
  ];
  const outputFile = join(directory, 'output.txt');
  const held = openSync(outputFile, 'a');
  try {
    const status = await runNode(args, { ...env, CASSIOPEIA_TEST_COUNTS: countsFile }, holdOutput ? held : 'inherit');
    const { passed = 0, failed = 0 } = existsSync(countsFile) ? JSON.parse(readFileSync(countsFile, 'utf8')) : {};
    // A crash, or a file that does not load, fails no test of its own.
    return { passed, failed: status === 0 ? failed : Math.max(failed, 1), output: readFileSync(outputFile, 'utf8') };
  } finally {
    closeSync(held);
    rmSync(directory, { recursive: true, force: true });
  }
}
