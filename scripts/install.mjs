// Runs before node_modules exists, so it imports only what comes with Node.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('..', import.meta.url));

const readJson = (...path) => JSON.parse(readFileSync(join(projectRoot, ...path), 'utf8'));

/** Runs npm to its end, and gives what `spawnSync` gives. */
export function npm(args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  return spawnSync('npm', [...args, '--no-audit', '--no-fund'], {
    shell: process.platform === 'win32',
    encoding: 'utf8',
    maxBuffer: 64 * 1024 * 1024,
    ...options,
  });
}

function missingPackages() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).filter((name) => {
    const folder = `node_modules/${name}`;
    if (!existsSync(join(projectRoot, folder, 'package.json'))) return true;
    return readJson(folder, 'package.json').version !== locked[folder]?.version;
  });
}

/** Installs the lock file's packages, unless they are all there. */
export function installMissing() {
  const missing = missingPackages();
  if (missing.length === 0) return;
  if (lstatSync(join(projectRoot, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    // `npm ci` would empty the folder that the link shares with other checkouts.
    console.error(`node_modules is a link, so it is left as it is. It differs from the lock in: ${missing.join(', ')}`);
    return;
  }
  console.error('Installing packages…');
  const { status } = npm(['ci', '--include=dev'], { cwd: projectRoot, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    console.error('The packages could not be installed. npm gives the cause above.');
    process.exit(1);
  }
}
