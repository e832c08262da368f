// Builds dist/. `npm run build -- cli engine` builds only those parts.
import { chmodSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installMissing, projectRoot } from './install.mjs';

const require = createRequire(import.meta.url);

async function bundle(configs) {
  const stats = await promisify(require('webpack'))(configs);
  if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString('errors-warnings'));
  return !stats.hasErrors();
}

/** The DataFrame API's declarations. Type errors are for `npm run typecheck` to report. */
function writeDeclarations() {
  const ts = require('typescript');
  const { config } = ts.readConfigFile(join(projectRoot, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, projectRoot);
  const program = ts.createProgram([join(projectRoot, 'src/dataframe/index.ts')], {
    ...options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(projectRoot, 'src'),
    outDir: join(projectRoot, 'dist/types'),
  });
  const { emitSkipped, diagnostics } = program.emit();
  if (emitSkipped) console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return !emitSkipped;
}

installMissing();
const configs = require('../webpack.config.js');
const known = configs.map(({ name }) => name);
const parts = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = parts.find((part) => !known.includes(part));
if (unknown) {
  console.error(`There is no part called ${unknown}. Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

if (!(await bundle(configs.filter(({ name }) => parts.includes(name))))) process.exit(1);
if (parts.includes('cli')) chmodSync(join(projectRoot, 'dist/cli.js'), 0o755);
if (parts.includes('dataframe') && !writeDeclarations()) process.exit(1);
console.log(`Built ${parts.join(', ')}.`);
