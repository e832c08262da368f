// npm run package [-- --target win32-x64|…|all --out FOLDER]: builds the VSIX, by default for this platform.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { installMissing, projectRoot } from './install.mjs';
import { runNode } from './test/run-mocha.mjs';

async function pack() {
  const options = { target: { type: 'string', multiple: true }, out: { type: 'string', default: projectRoot } };
  const { values } = parseArgs({ options });
  installMissing();
  const { currentTarget, packVsix, TARGETS } = await import('./package/vsix.mjs');
  const targets = values.target?.includes('all') ? TARGETS : (values.target ?? [currentTarget()]);
  const unknown = targets.find((target) => !TARGETS.includes(target));
  if (unknown) throw new Error(`There is no DuckDB for ${unknown}. Choose from: ${TARGETS.join(', ')}, all.`);
  if ((await runNode(['scripts/build.mjs'])) !== 0) throw new Error('The build failed.');
  for (const target of targets) await packVsix(target, resolve(values.out));
}

try {
  await pack();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
