import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function platformCache() {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  return process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
}

/** A folder for downloads, outside the checkout so that every clone shares it. It is made if it is missing. */
export function cacheDirectory(name) {
  const directory = resolve(process.env.CASSIOPEIA_CACHE || join(platformCache(), 'cassiopeia'), name);
  mkdirSync(directory, { recursive: true });
  return directory;
}
