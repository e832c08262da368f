import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { packVsix } from '../../scripts/package/vsix.mjs';
import { folderForEachTest } from '../support/processes';

describe('the VSIX for another platform', function () {
  this.timeout(5 * 60_000);
  const folder = folderForEachTest();

  it("holds what runs, that platform's DuckDB, an icon and the licences", async () => {
    const path = await packVsix('win32-arm64', folder.path);
    assert.match(path, /cassiopeia-win32-arm64-\d+\.\d+\.\d+\.vsix$/);
    const entries = unzipSync(readFileSync(path));
    const under = (prefix: string) =>
      Object.keys(entries)
        .flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length).split('/')[0] : []))
        .filter((name, index, all) => all.indexOf(name) === index)
        .sort();

    assert.match(strFromU8(entries['extension.vsixmanifest']), /TargetPlatform="win32-arm64"[^]*media\/icon\.png/);
    assert.deepEqual(under('extension/'), ['LICENSE.txt', 'dist', 'examples', 'media', 'package.json', 'readme.md']);
    assert.deepEqual(under('extension/dist/'), [
      ...['THIRD-PARTY-NOTICES.txt', 'codicon.ttf', 'engine.js', 'extension.js', 'node_modules'],
      ...['notebook.css', 'notebook.js', 'webview.css', 'webview.js'],
    ]);
    const duckDb = 'extension/dist/node_modules/@duckdb/';
    assert.deepEqual(under(duckDb), ['node-bindings', 'node-bindings-win32-arm64']);
    assert.deepEqual(under(`${duckDb}node-bindings-win32-arm64/`), [
      'LICENSE',
      'duckdb.dll',
      'duckdb.node',
      'package.json',
    ]);

    const notices = strFromU8(entries['extension/dist/THIRD-PARTY-NOTICES.txt']);
    for (const name of ['cassandra-driver', '@duckdb/node-bindings', 'react-dom', 'slickgrid', '@vscode/codicons'])
      assert.match(notices, new RegExp(`^${name} \\d`, 'm'));
  });
});
