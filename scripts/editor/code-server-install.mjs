// code-server is VS Code served to a browser. It comes from npm, so it is there where VS Code cannot be downloaded.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { cacheDirectory } from '../cache.mjs';
import { npm } from '../install.mjs';

/** VS Code 1.100, the oldest that the extension supports. */
const version = '4.100.3';

/** Says what this machine lacks, in words for the person at the terminal. */
export class UnavailableError extends Error {}

const runs = (command) => spawnSync(command, ['--version'], { stdio: 'ignore' }).status === 0;

function requireBuildTools() {
  if (process.platform === 'win32') throw new UnavailableError('code-server does not run on Windows.');
  const tools = { make: ['make'], 'a C++ compiler': ['c++', 'g++'], 'Python 3': ['python3'] };
  const missing = Object.keys(tools).filter((name) => !tools[name].some(runs));
  if (missing.length > 0) throw new UnavailableError(`code-server cannot be built without ${missing.join(' and ')}.`);
}

function step(cwd, args) {
  // With the headers that came with Node, node-gyp has nothing to download.
  const prefix = dirname(dirname(process.execPath));
  const headers = existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  // `npm run` exports this project's prefix and configuration, which are not code-server's.
  const env = { ...process.env, ...headers, npm_config_local_prefix: undefined };
  const { status, stderr, error } = npm(args, { cwd, env, timeout: 15 * 60_000 });
  if (status === 0) return;
  const cause = error?.message ?? stderr.trim().split('\n').slice(-12).join('\n');
  throw new UnavailableError(`code-server could not be installed: \`npm ${args.join(' ')}\` failed.\n${cause}`);
}

/** Installs code-server into the cache unless it is there, and gives the path of its entry script. */
export function installCodeServer() {
  const name = `code-server-${version}-node${process.versions.modules}`;
  const directory = cacheDirectory(name);
  const home = join(directory, 'node_modules/code-server');
  const entry = join(home, 'out/node/entry.js');
  const finished = join(directory, 'installed');
  if (existsSync(finished)) return entry;

  requireBuildTools();
  console.error(`Installing code-server ${version} into ${directory}. This takes a minute or two, once.`);
  rmSync(join(directory, 'node_modules'), { recursive: true, force: true });
  // Go to File needs ripgrep, whose later releases have the binary in a package and not in a download.
  const ripgrep = `@vscode/ripgrep-${process.platform}-${process.arch}`;
  const manifest = { dependencies: { 'code-server': version }, optionalDependencies: { [ripgrep]: '1.18.0' } };
  writeFileSync(join(directory, 'package.json'), JSON.stringify(manifest));
  // Its own install script downloads binaries from elsewhere and builds much that is not needed here.
  const install = ['install', '--ignore-scripts', '--omit=dev'];
  const vscode = join(home, 'lib/vscode');
  const ripgrepHome = join(vscode, 'node_modules/@vscode/ripgrep');
  step(directory, install);
  step(vscode, install);
  step(join(vscode, 'extensions'), install);
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  symlinkSync(relative(ripgrepHome, join(directory, 'node_modules', ripgrep, 'bin')), join(ripgrepHome, 'bin'));
  step(vscode, ['rebuild', '@vscode/spdlog', 'native-watchdog']);
  step(directory, ['rebuild', 'argon2']);
  writeFileSync(finished, '');
  return entry;
}
