// The licences of the packages whose code is in the bundles.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../install.mjs';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const LEGAL_FILE = /^(licen[cs]e|notice|copying)/i;

const listFile = (part) => join(projectRoot, 'dist', `${part}.packages.json`);
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Notes the packages that a part was made of, since a later build may leave that part as it is. */
export function notePackages({ name, fileDependencies }) {
  const code = [...fileDependencies].filter((file) => /\.([cm]?js|css|ttf)$/.test(file));
  const folders = code.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  const isPackage = (folder) => existsSync(join(folder, 'package.json'));
  const isLoader = (folder) => /-(loader|plugin)$/.test(folder);
  writeFileSync(listFile(name), JSON.stringify([...new Set(folders)].filter((f) => isPackage(f) && !isLoader(f))));
}

function noticeOf(folder) {
  const { name, version, license, author } = readJson(join(folder, 'package.json'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LEGAL_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} names no licence, so it cannot be shipped.`);
  const credit = author ? `By ${author.name ?? author}. ` : '';
  const body = texts.length > 0 ? texts : [`${credit}Its package holds no text of the licence.`];
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...body].join('\n\n');
}

/** Writes dist/THIRD-PARTY-NOTICES.txt for those of the parts that have been built. */
export function writeNotices(parts) {
  const bundled = parts.filter((part) => existsSync(listFile(part))).flatMap((part) => readJson(listFile(part)));
  const beside = ['@duckdb/node-bindings', 'detect-libc'].map((name) => join(projectRoot, 'node_modules', name));
  const notices = [...new Set([...bundled, ...beside].map(noticeOf))].sort();
  const text = ['Cassiopeia includes the following software.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`);
  writeFileSync(join(projectRoot, 'dist/THIRD-PARTY-NOTICES.txt'), `${text}\n`);
}
