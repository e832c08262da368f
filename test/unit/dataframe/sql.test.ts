import assert from 'node:assert/strict';
import { avg, callFunction, col, countDistinct, desc, expr, lit, Session } from '../../../src/dataframe';

describe("a frame's SQL", () => {
  const noEngine = { request: () => assert.fail('Building SQL needs no engine.'), close: assert.fail };
  const session = new Session(noEngine, { id: 'none', connection: { kind: 'sample' } });
  const books = session.table('ks.books');

  // prettier-ignore
  const cases: [{ toSql(): string }, string][] = [
    [books.select('name', 'price').orderBy(desc('price')).limit(3), 'SELECT name, price FROM ks.books ORDER BY price DESC LIMIT 3'],
    [books.orderBy('price').limit(5).select('name').limit(9), 'SELECT name FROM ks.books ORDER BY price LIMIT 5'],
    [books.select('a', 'b').filter('a = 1 or b = 2 -- note').filter(col('b').gt(1.5)), 'SELECT a, b FROM ks.books WHERE (a = 1 or b = 2) AND b > 1.5'],
    [books.filter('year > 1891').groupBy('author').agg(avg('price').as('mean price'), countDistinct('year')).orderBy('author'),
      'SELECT author, avg(price) AS `mean price`, count(DISTINCT year) FROM ks.books WHERE year > 1891 GROUP BY author ORDER BY author'],
    [books.limit(3).filter('a > 1'), 'SELECT * FROM ( SELECT * FROM ks.books LIMIT 3 ) AS books WHERE a > 1'],
    [books.select(col('b').as('a')).filter('a > 1'), 'SELECT * FROM ( SELECT b AS a FROM ks.books ) AS books WHERE a > 1'],
    [books.as('b').join(session.table('sales').as('s'), expr('b.id = s.book'), 'left').select('b.*', 's.n'),
      'SELECT b.*, s.n FROM ks.books AS b LEFT JOIN sales AS s ON b.id = s.book'],
    [session.cassandraTable('K s', 'a.`b').select('from', '`x.y`', 'home.city'), 'SELECT `from`, `x.y`, home.city FROM `K s`.`a.``b`'],
    [col('a').plus(1).multiply(col('b').minus(col('c').minus(-2))).eq(3n).not(), 'NOT ((a + 1) * (b - (c - -2)) = 3L)'],
    [col('a').isin().or(col('b').between(1, 2)).and(expr('c IS NULL')), '(false OR b BETWEEN 1 AND 2) AND c IS NULL'],
    [callFunction('concat', col('a'), "'; DROP TABLE x; --\\"), "concat(a, '\\'; DROP TABLE x; --\\\\')"],
    [books.orderBy(lit(2)), 'SELECT * FROM ks.books ORDER BY CAST(2 AS BIGINT)'],
    [session.createDataFrame([{ id: 1, order: expr("DATE '2024-03-01'") }, { id: 2, price: 1.5 }]).write.cassandraFormat('t', 'ks'),
      "INSERT INTO ks.t (id, `order`, price) VALUES (1, DATE '2024-03-01', NULL), (2, NULL, 1.5D)"],
    [books.select('id').write.options({ table: 'copy', ttl: 5 }), 'INSERT INTO copy BY NAME SELECT id FROM ks.books'],
  ];
  for (const [built, sql] of cases) it(sql, () => assert.equal(built.toSql().replace(/\n */g, ' '), sql));

  it("never indents inside a user's string", () =>
    assert.match(session.sql("SELECT 'a\nb' AS s;").limit(1).filter('true').toSql(), /'a\nb' AS s\n/));

  it('refuses text that would reach out of its place', () => {
    for (const text of ['1) OR (1', "a = 'b", 'a; DROP TABLE t', '(a', ' -- nothing', 'a /* b']) {
      assert.throws(() => books.filter(text), { code: 'syntax' }, text);
    }
  });

  it('refuses what cannot be meant', () => {
    assert.throws(() => session.sql('INSERT INTO t VALUES (1)'), /session\.run/);
    assert.throws(() => books.limit(-1), /whole and not negative/);
    assert.throws(() => books.write.toSql(), /No table is named/);
    assert.throws(() => lit(new Date(NaN)), /invalid Date/);
    assert.throws(() => lit(new URL('file:///') as never), /A URL cannot/);
    assert.throws(() => col('a..b'), /not a name/);
  });
});
