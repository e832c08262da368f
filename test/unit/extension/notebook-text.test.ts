import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { readNotebook, writeNotebook } from '../../../src/extension/notebooks/notebook-text';

const fixture = readFileSync(join(__dirname, '../released/fixtures/notebook-1.cqlnb'), 'utf8');
const CELLS = [
  {
    language: 'markdown',
    text: '# Never edit this file\n\nIt stands for the notebooks that users have saved.\n%% sql',
  },
  { language: 'sql', text: "SELECT 'é'\n" },
  { language: 'cql', text: '' },
  { language: 'cql', text: 'SELECT now() FROM system.local;' },
];
const read = (text: string, encoding: BufferEncoding = 'utf8') => readNotebook(Buffer.from(text, encoding));

describe("a notebook's file", () => {
  it('opens in format 1, and is saved unchanged with either line end', () => {
    for (const text of [fixture, fixture.replaceAll('\n', '\r\n')]) {
      assert.deepEqual(read(text).cells, CELLS);
      assert.equal(Buffer.from(writeNotebook(read(text))).toString(), text);
    }
  });

  it('opens as other editors save it', () => {
    assert.deepEqual(read(`\ufeff${fixture}`).cells, CELLS);
    assert.deepEqual(read(`\ufeff${fixture}`, 'utf16le').cells, CELLS);
    assert.deepEqual(read(fixture.trimEnd()).cells, CELLS);
    assert.deepEqual(read('').cells, []);
    assert.deepEqual(read('%% cassiopeia notebook 1\nA note\n%% SQL \nSELECT 1').cells, [
      { language: 'markdown', text: 'A note' },
      { language: 'sql', text: 'SELECT 1' },
    ]);
  });

  it('says why it cannot be opened', () => {
    assert.throws(() => read(fixture, 'latin1'), /not in UTF-8/);
    assert.throws(() => read('SELECT 1'), /not a Cassiopeia notebook/);
    assert.throws(() => read('%% cassiopeia notebook 2\n'), /format 2. Update Cassiopeia/);
  });

  it('keeps any cells', () => {
    const text = fc.string({ unit: fc.constantFrom('%%', '%% sql', '\\', '\n', ' ', 'a', '\u2028') });
    const cells = fc.array(
      fc.record({ language: fc.constantFrom('sql', 'cql', 'markdown'), text }, { noNullPrototype: true }),
    );
    fc.assert(
      fc.property(cells, (all) =>
        assert.deepEqual(readNotebook(writeNotebook({ cells: all, lineEnd: '\n' })).cells, all),
      ),
      { seed: 7, numRuns: 300 },
    );
  });
});
