import assert from 'node:assert/strict';
import fc from 'fast-check';
import { tokenize } from '../../../src/language/lexer';
import { positionAt } from '../../../src/language/positions';
import { cqlName, sqlName } from '../../../src/language/quoting';
import { splitStatements } from '../../../src/language/statements';

const texts = (script, dialect) => splitStatements(script, dialect).map(({ text }) => text);

describe('splitting a script', () => {
  const batch =
    "BEGIN UNLOGGED BATCH INSERT INTO t(id,s) VALUES(7,'APPLY BATCH;'); DELETE FROM t WHERE id=8; APPLY BATCH";
  const examples = [
    ['cql', "INSERT INTO t(id,s) VALUES(1,'a;''b;');", ["INSERT INTO t(id,s) VALUES(1,'a;''b;')"]],
    [
      'cql',
      "INSERT INTO t(s) VALUES($$x;it's--y$$); SELECT s FROM t;",
      ["INSERT INTO t(s) VALUES($$x;it's--y$$)", 'SELECT s FROM t'],
    ],
    ['cql', "SELECT /* a;\n b's */ id FROM t;", ["SELECT /* a;\n b's */ id FROM t"]],
    ['cql', "// don't; run\nINSERT INTO t(s) VALUES('a://b');", ["INSERT INTO t(s) VALUES('a://b')"]],
    ['cql', `${batch}; SELECT id FROM t;`, [batch, 'SELECT id FROM t']],
    ['cql', 'SELECT \'c:\\\'; SELECT "a;b" FROM t', ["SELECT 'c:\\'", 'SELECT "a;b" FROM t']],
    [
      'sql',
      "SELECT 'it\\'s;'; SELECT `a;b`, r'c:\\'; SELECT 2",
      ["SELECT 'it\\'s;'", "SELECT `a;b`, r'c:\\'", 'SELECT 2'],
    ],
    ['sql', '/* a /* b; */ c; */ SELECT 1 -- d;\n;;', ['SELECT 1']],
    ['sql', '\ufeff%sql\r\nSELECT 1\r\n%sql\r\nSELECT 7 %sql', ['SELECT 1', 'SELECT 7 %sql']],
    ['sql', 'SELECT 1\n\n-- COMMAND ----------\n\nSELECT\u00a02', ['SELECT 1', 'SELECT\u00a02']],
    ['sql', "SELECT 1; SELECT 'never closed; SELECT 2", ['SELECT 1', "SELECT 'never closed; SELECT 2"]],
  ];
  for (const [dialect, script, want] of examples) {
    it(`${dialect}: ${JSON.stringify(script)}`, () => assert.deepEqual(texts(script, dialect), want));
  }

  it('loses no character of any text', () => {
    const pieces = fc.constantFrom(
      "'",
      '"',
      '`',
      '\\',
      ';',
      '--',
      '//',
      '/*',
      '*/',
      '$$',
      '\n',
      ' ',
      'r',
      '1.e',
      '0x',
      '%sql',
      '😀',
      'BEGIN BATCH',
    );
    const property = fc.property(
      fc.string({ unit: fc.oneof(pieces, fc.string({ unit: 'binary', maxLength: 2 })) }),
      fc.constantFrom('sql', 'cql'),
      (text, dialect) => {
        const bare = (part) => part.replace(/[\s\u200b\u2060\u0085]/g, '');
        assert.equal(
          bare(
            tokenize(text, dialect)
              .map((token) => token.text)
              .join(''),
          ),
          bare(text),
        );
        for (const statement of splitStatements(text, dialect))
          assert.equal(text.slice(statement.start, statement.end), statement.text);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('names and positions', () => {
  it('quotes a name only where it must', () => {
    assert.deepEqual(['key', 'count', 'vector', 'date', 'order', 'Id', 'a"b', 'p1d'].map(cqlName), [
      'key',
      'count',
      'vector',
      'date',
      '"order"',
      '"Id"',
      '"a""b"',
      '"p1d"',
    ]);
    assert.deepEqual(['Id', 'from', 'a`b', '1x', 'a b'].map(sqlName), ['Id', '`from`', '`a``b`', '`1x`', '`a b`']);
  });

  it('counts lines after any line ending', () => {
    assert.deepEqual(positionAt('a\r\nb\rc\nde', 8), { line: 4, column: 2 });
  });
});
