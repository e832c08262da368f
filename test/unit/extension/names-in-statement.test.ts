import assert from 'node:assert/strict';
import { nameAtCursor } from '../../../src/extension/language-help/names-in-statement';

function at(marked: string, dialect: 'sql' | 'cql' = 'sql') {
  const found = nameAtCursor(marked.replace('|', ''), marked.indexOf('|'), dialect);
  if (!found) return undefined;
  const tables = found.tables.map(({ keyspace, table, alias }) => [keyspace, table, alias].filter(Boolean).join(' '));
  return [found.place, [found.qualifier, found.name].filter((part) => part !== undefined).join('.'), ...tables];
}

describe('the name at the cursor', () => {
  const cases = {
    'SELECT | FROM ks.t': ['column', '', 'ks t'],
    'SELECT b.| FROM ks.t AS b JOIN u c ON 1 = 1': ['column', 'b.', 'ks t b', 'u c'],
    'SELECT max(pr|ice) FROM a, `my ks`.b WHERE x': ['column', 'price', 'a', 'my ks b'],
    'SELECT * FROM |': ['table', ''],
    'SELECT * FROM ks.| WHERE x': ['table', 'ks.'],
    'SELECT * FROM a, ks.b|': ['table', 'ks.b', 'a', 'ks b'],
    'INSERT INTO ks.t (a, |) VALUES (1)': ['column', '', 'ks t'],
    'UPDATE t SET |': ['column', '', 't'],
    'SELECT | FROM a WHERE x IN (SELECT y FROM b)': ['column', '', 'a'],
    'SELECT 1 FROM a WHERE x IN (SELECT | FROM b)': ['column', '', 'a', 'b'],
    'SELECT s.| FROM (SELECT x FROM a) s': ['column', 's.', 'subquery s'],
    'SELECT extract(YEAR FROM |) FROM a': ['column', '', 'a'],
    'USE |': ['keyspace', ''],
    "SELECT 'te|xt' FROM t": undefined,
    'SELECT 1 -- no|te': undefined,
    'SELECT 1.|': undefined,
  };
  for (const [marked, expected] of Object.entries(cases)) it(marked, () => assert.deepEqual(at(marked), expected));

  it('gives a query for the columns of a common table', () => {
    const text = 'WITH a AS (SELECT 1 x), b (y) AS (SELECT x FROM a) SELECT  FROM b WHERE';
    const { tables, commonTables } = nameAtCursor(text, text.indexOf('  FROM') + 1, 'sql')!;
    assert.deepEqual(commonTables, ['a', 'b']);
    assert.equal(tables[0].query, 'WITH a AS (SELECT 1 x), b (y) AS (SELECT x FROM a) SELECT * FROM b');
  });

  it('folds a bare CQL name to lower case, and keeps a quoted one', () => {
    assert.deepEqual(at('SELECT "a""B"| FROM KS."Tab"', 'cql'), ['column', 'a"B', 'ks Tab']);
  });
});
