import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm, projectRoot } from '../../scripts/install.mjs';

const PROGRAM = `import { connect, desc, type DataFrame } from 'cassiopeia';

const session = await connect('sample');
const dearest: DataFrame = session.table('books_ks.books').orderBy(desc('book_price')).select('book_name').limit(1);
console.log(JSON.stringify(await dearest.collect()));
await session.close();

// @ts-expect-error The types are the real ones, and not \`any\`.
export const mistake = () => dearest.limit('one');
`;

function succeed(args: string[], cwd: string): string {
  const { status, stdout, stderr } = npm(args, { cwd, timeout: 9 * 60_000 });
  assert.equal(status, 0, `${stdout}${stderr}`);
  return stdout;
}

const ORIGINS = {
  "npm pack's tarball": (folder: string) =>
    `./${JSON.parse(succeed(['pack', '--json', '--pack-destination', folder], projectRoot))[0].filename}`,
  // This is the last commit, without what has changed since.
  'a git URL': () => `git+${pathToFileURL(projectRoot).href.replace(/\/$/, '')}`,
};

for (const [origin, specifierIn] of Object.entries(ORIGINS)) {
  describe(`the npm package, from ${origin}`, function () {
    this.timeout(10 * 60_000);
    let folder: string;
    const node = (...args: string[]) =>
      execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 120_000 });

    before(() => {
      folder = mkdtempSync(join(tmpdir(), 'package-user-'));
      writeFileSync(join(folder, 'package.json'), '{}');
      succeed(['install', '--prefer-offline', specifierIn(folder)], folder);
    });
    after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));

    it('holds what runs, and needs no package but DuckDB', () => {
      const listed = (path: string) => readdirSync(join(folder, path)).filter((name) => !name.startsWith('.'));
      assert.deepEqual(listed('node_modules'), ['@duckdb', 'cassiopeia', 'detect-libc']);
      assert.deepEqual(listed('node_modules/cassiopeia'), ['LICENSE', 'README.md', 'dist', 'package.json']);
      assert.deepEqual(
        // npm packs the file that `main` names, the extension, whenever it is there.
        listed('node_modules/cassiopeia/dist').filter((name) => name !== 'extension.js'),
        ['THIRD-PARTY-NOTICES.txt', 'cli.js', 'dataframe.js', 'engine.js', 'types'],
      );
    });

    it('gives the command', () => {
      writeFileSync(join(folder, 'count.sql'), 'SELECT count(*) AS books FROM books_ks.books');
      const scripts = { count: 'cassiopeia run count.sql --connection sample --format csv' };
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ scripts }));
      assert.match(succeed(['run', '--silent', 'count'], folder), /^books\r?\n5\r?\n$/);
    });

    it('gives the typed DataFrame API, to import and to require', () => {
      writeFileSync(join(folder, 'program.mts'), PROGRAM);
      const tsc = [require.resolve('typescript/bin/tsc'), '--strict', '--module', 'node16', '--target', 'es2022'];
      node(...tsc, 'program.mts');
      assert.deepEqual(JSON.parse(node('program.mjs')), [{ book_name: 'A sign of four' }]);
      assert.equal(node('-p', "typeof require('cassiopeia').connect").trim(), 'function');
    });
  });
}
