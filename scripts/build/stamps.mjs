// Remembers what each part of dist/ was built from, so that it is built again only after a change.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../install.mjs';

const SOURCE_FOLDERS = ['src', 'scripts/build'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'webpack.config.js', 'scripts/build.mjs'];

const inDist = (name) => join(projectRoot, 'dist', name);

export function sourceDigest() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(projectRoot, folder), { recursive: true }).map((path) => join(folder, path)),
  );
  const hash = createHash('sha256');
  for (const path of [...SOURCE_FILES, ...inFolders.sort()]) {
    const file = join(projectRoot, path);
    if (statSync(file).isFile()) hash.update(`${path}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

export function isCurrent(part, digest) {
  const [bundle, stamp] = [inDist(`${part}.js`), inDist(`${part}.stamp`)];
  return existsSync(bundle) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest;
}

export function markCurrent(part, digest) {
  writeFileSync(inDist(`${part}.stamp`), digest);
}
