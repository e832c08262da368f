import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../install.mjs';

/** Runs a script in a Node of its own, which does not outlive this one, and gives its exit status. */
export async function runNode(args, env = {}) {
  const child = spawn(process.execPath, args, { cwd: projectRoot, stdio: 'inherit', env: { ...process.env, ...env } });
  const kill = () => child.kill();
  process.once('exit', kill);
  const [status] = await once(child, 'exit');
  process.off('exit', kill);
  return status;
}

/** Runs the tests in a folder of test/, and gives `{ passed, failed }`. */
export async function runMocha(folder, env) {
  const directory = mkdtempSync(join(tmpdir(), 'test-counts-'));
  const countsFile = join(directory, 'counts.json');
  const args = [
    'node_modules/mocha/bin/mocha.js',
    ...['--require', 'tsx/cjs', '--timeout', '60000', '--slow', '4000', '--forbid-only', '--exit'],
    ...['--reporter', join(projectRoot, 'scripts/test/counting-reporter.cjs')],
    `test/${folder}/**/*.test.ts`,
  ];
  try {
    const status = await runNode(args, { ...env, CASSIOPEIA_TEST_COUNTS: countsFile });
    const { passed = 0, failed = 0 } = existsSync(countsFile) ? JSON.parse(readFileSync(countsFile, 'utf8')) : {};
    // A crash, or a file that does not load, fails no test of its own.
    return { passed, failed: status === 0 ? failed : Math.max(failed, 1) };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
