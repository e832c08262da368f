import assert from 'node:assert/strict';
import { openTestSession, type TestSession } from '../../../support/engine';

describe('queries for which Spark has no answer to record', () => {
  let session: TestSession;
  before(() => {
    session = openTestSession({ kind: 'sample' });
  });
  after(() => session.close());

  const only = async (query: string): Promise<string | null> => (await session.run(query)).cells[0][0];

  it('takes one map in two orders for one value', async () => {
    const maps = 'VALUES (map(1, 2, 3, 4)), (map(3, 4, 1, 2)), (map(1, 2, 3, NULL)) t(m)';
    assert.equal(await only(`SELECT count(*) FROM (SELECT DISTINCT m FROM ${maps})`), '2');
    assert.equal(await only(`SELECT count(DISTINCT m) FROM ${maps}`), '2');
    assert.equal(await only(`SELECT size(collect_set(m)) FROM ${maps}`), '2');
    assert.equal(await only(`SELECT mode(m)[3] FROM ${maps}`), '4');
    assert.equal(await only(`SELECT max(n) FROM (SELECT count(*) OVER (PARTITION BY m) AS n FROM ${maps})`), '2');
  });

  it('gives each use of a view with LIMIT the same rows', async () => {
    await session.run('CREATE TEMPORARY VIEW few AS SELECT id FROM range(10000) ORDER BY rand() LIMIT 10');
    assert.equal(await only('SELECT count(*) FROM few a JOIN few b USING (id)'), '10');
  });

  it('keeps the sign of a zero when a result is sorted', async () => {
    const { engine } = session;
    const text = 'SELECT * FROM VALUES (1d), (-0.0d)';
    const held = await engine.request('statement/run', { session: session.session, text, dialect: 'sql' });
    const sort = [{ column: 0, descending: false }];
    const { resultId } = await engine.request('result/arrange', { resultId: held.resultId ?? '', sort, filters: [] });
    const { rows } = await engine.request('result/rows', { resultId, offset: 0, count: 2, format: 'display' });
    assert.deepEqual(rows, [['-0.0'], ['1.0']]);
    assert.equal(await only(`${text} ORDER BY 1`), '-0.0');
  });

  const [A, B, C] = ['a', 'b', 'c'].map((name) => `VALUES (1), (2) ${name}(${name})`);
  const refusals: readonly (readonly [string, RegExp])[] = [
    [`SELECT * FROM ${A} LEFT JOIN ${B} ON a + b IN (SELECT c FROM ${C})`, /inner join first/],
    [`SELECT * FROM ${A} WHERE EXISTS (SELECT 1 FROM ${B} LEFT JOIN ${C} ON b + c = a)`, /subquery's WHERE/],
    [
      `SELECT * FROM ${A} WHERE EXISTS (SELECT 1 FROM (SELECT b FROM ${B} WHERE b = a) FULL JOIN ${C} ON b = c)`,
      /subquery's WHERE/,
    ],
  ];
  for (const [query, advice] of refusals) {
    it(`says what to write instead of ${query}`, () =>
      assert.rejects(session.run(query), { code: 'unsupported', message: advice }));
  }

  it('refuses grouping sets that have a column beside a cast that changes nothing', () =>
    assert.rejects(session.run("SELECT count(*) FROM VALUES ('x') t(s) GROUP BY ROLLUP (s, string(s))"), {
      code: 'analysis',
      message: /Give the cast an alias/,
    }));

  it('refuses NaN in a percentile in descending order', () =>
    assert.rejects(
      session.run("SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x DESC) FROM VALUES (1d), (double('nan')) t(x)"),
      { code: 'value', message: /NaN/ },
    ));

  it('refuses a line of CSV whose quotes Spark would guess at', () =>
    assert.rejects(session.run(`SELECT from_csv('"a""b"', 'a string')`), { code: 'value', message: /'escape'/ }));
});
