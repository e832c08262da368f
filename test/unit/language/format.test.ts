import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatStatement } from '../../../src/language/format';
import { splitStatements } from '../../../src/language/statements';

describe('formatting', function () {
  this.timeout(30_000);

  it('lays out a query, with its comments where they were', () => {
    const written =
      "with recent as (select book_id,book_name from books_ks.books where book_pub_year>1891 and book_price between 1 and 20) select r.limit, -- why\n case when a=-1 then 'from' end as End from recent r left outer join b on r.id=b.id order by 1 desc";
    assert.deepEqual(formatStatement(written, 'sql').split('\n'), [
      'WITH recent AS (',
      '  SELECT book_id, book_name',
      '  FROM books_ks.books',
      '  WHERE book_pub_year > 1891 AND book_price BETWEEN 1 AND 20',
      ')',
      'SELECT',
      '  r.limit, -- why',
      "  CASE WHEN a = -1 THEN 'from' END AS End",
      'FROM recent r',
      'LEFT OUTER JOIN b ON r.id = b.id',
      'ORDER BY 1 DESC',
    ]);
  });

  it("keeps CQL's types and literals whole", () => {
    const table =
      'create table t(id uuid,m map<text,frozen<set<int>>>,primary key(id,m)) with clustering order by (m desc)';
    assert.equal(
      formatStatement(table, 'cql', '\t'),
      'CREATE TABLE t (\n\tid uuid,\n\tm map<text, frozen<set<int>>>,\n\tPRIMARY KEY (id, m)\n)\nWITH CLUSTERING ORDER BY (m DESC)',
    );
    assert.equal(
      formatStatement('insert into t (a,b) values(P0001-02-03T04:05:06,-1h30m)', 'cql'),
      'INSERT INTO t (a, b)\nVALUES (P0001-02-03T04:05:06, -1h30m)',
    );
  });

  it('leaves alone what it cannot read, and the raw text of SET', () => {
    for (const text of ["select 'a", 'select (a', 'select a)', 'set a=b  ,c'])
      assert.equal(formatStatement(text, 'sql'), text);
  });

  it("changes nothing a second time, over the engine's own test queries", () => {
    const folder = join(__dirname, '../engine/statements/cases');
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.sql'))) {
      for (const line of readFileSync(join(folder, file), 'utf8').split('\n')) {
        for (const { text } of splitStatements(line, 'sql')) {
          const once = formatStatement(text, 'sql');
          assert.equal(formatStatement(once, 'sql'), once);
          assert.equal(once.replace(/\s/g, '').toLowerCase(), text.replace(/\s/g, '').toLowerCase());
        }
      }
    }
  });
});
