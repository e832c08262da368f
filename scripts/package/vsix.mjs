import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { npm, projectRoot } from '../install.mjs';

export const TARGETS = ['win32', 'darwin', 'linux', 'alpine'].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);
const MOST_BYTES = 45_000_000;
/** What only the checkout and the npm package need. */
const LEFT_OUT = ['scripts', 'dependencies', 'devDependencies', 'prettier', 'bin', 'exports'];

export function currentTarget() {
  const isMusl = process.platform === 'linux' && !process.report.getReport().header.glibcVersionRuntime;
  return `${isMusl ? 'alpine' : process.platform}-${process.arch}`;
}

/** DuckDB cannot be bundled, so the lock file's build for the target goes beside the bundles. */
function addDuckDb(target, stage) {
  const [system, cpu] = target.split('-');
  const platform = { alpine: ['--os=linux', '--libc=musl'], linux: ['--os=linux', '--libc=glibc'] }[system];
  const folder = join(stage, 'dist');
  const manifests = ['package.json', 'package-lock.json'];
  for (const name of manifests) cpSync(join(projectRoot, name), join(folder, name));
  const options = ['--omit=dev', '--ignore-scripts', '--prefer-offline', `--cpu=${cpu}`];
  const { status, stderr } = npm(['ci', ...options, ...(platform ?? [`--os=${system}`])], { cwd: folder });
  if (status !== 0) throw new Error(`npm could not fetch DuckDB for ${target}:\n${stderr}`);
  for (const name of manifests) rmSync(join(folder, name));
  // npm passes over an optional package that it could not fetch.
  const binding = `@duckdb/node-bindings-${system === 'alpine' ? `linux-${cpu}-musl` : target}`;
  if (!statSync(join(folder, 'node_modules', binding, 'duckdb.node'), { throwIfNoEntry: false }))
    throw new Error(`npm did not fetch ${binding}. Check the network, and try again.`);
}

/** Packs the built extension for one of `TARGETS` into a folder, and gives the file's path. */
export async function packVsix(target, folder) {
  const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const packagePath = join(folder, `${manifest.name}-${target}-${manifest.version}.vsix`);
  const stage = mkdtempSync(join(tmpdir(), 'vsix-'));
  try {
    const files = await listFiles({ cwd: projectRoot, packageManager: PackageManager.None });
    for (const file of [...files, '.vscodeignore']) cpSync(join(projectRoot, file), join(stage, file));
    const kept = Object.entries(manifest).filter(([key]) => !LEFT_OUT.includes(key));
    writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(kept), undefined, 2));
    // The repository's README links to files that are not in the package.
    cpSync(join(projectRoot, 'media/extension-page.md'), join(stage, 'README.md'));
    addDuckDb(target, stage);
    mkdirSync(folder, { recursive: true });
    await createVSIX({ cwd: stage, packagePath, target, dependencies: false, allowMissingRepository: true });
  } finally {
    rmSync(stage, { recursive: true, force: true, maxRetries: 10 });
  }
  if (statSync(packagePath).size >= MOST_BYTES) throw new Error(`${packagePath} is over ${MOST_BYTES / 1e6} MB.`);
  return packagePath;
}
