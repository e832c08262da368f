import assert from 'node:assert/strict';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';

describe('SQL on a server', function () {
  this.timeout(60_000);
  let session;
  const rows = async (text, options?) => (await session.run(text, options)).rows;
  const cql = (text) => session.run(text, { dialect: 'cql' });

  before(async () => {
    session = openTestSession(testConnection());
    await session.run('DROP KEYSPACE IF EXISTS sql_statements');
    await session.run(
      "CREATE KEYSPACE sql_statements WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
    );
    await session.run('USE sql_statements');
    await session.run('CREATE TABLE wide (p int, c int, v text, PRIMARY KEY (p, c))');
    await session.run("INSERT INTO wide SELECT id div 100, id % 100, 'v' || id FROM range(20000)");
  });
  after(() => session?.close());

  it('pauses a preview of very wide rows after a few, and reads on', async () => {
    await session.run('CREATE TABLE scans (id int PRIMARY KEY, body text)');
    await session.run("INSERT INTO scans SELECT id, repeat('x', 200000) FROM range(100)");
    for (const text of ['SELECT * FROM scans', 'SELECT length(body) FROM scans']) {
      const request = { session: session.session, text, dialect: 'sql', firstRows: 500 };
      const { resultId, rowCount, complete, stats } = await session.engine.request('statement/run', request);
      assert.deepEqual([rowCount, stats.rowsRead, complete], [30, 30, false]);
      const rest = await session.engine.request('result/rows', { resultId, offset: 99, count: 2, format: 'grid' });
      assert.deepEqual([rest.rowCount, rest.complete], [100, true]);
      const again = await session.engine.request('statement/run', { ...request, firstRows: 70, leastRows: 70 });
      assert.ok(again.rowCount >= 70, `${again.rowCount} rows`);
    }
  });

  it('filters, ranks, joins and sorts rows that are too wide for one table of the store', async () => {
    await session.run('CREATE TABLE pages (id int PRIMARY KEY, body text, price decimal)');
    await session.run("INSERT INTO pages SELECT id, repeat('x', 500000 + int(id)), id FROM range(70)");
    const lengths = async (text) => (await rows(text)).map(([id, body]) => body.length - id);
    assert.deepEqual(
      await lengths("SELECT id, body FROM pages WHERE body LIKE 'x%' AND id % 70 > 0"),
      Array(69).fill(500_000),
    );
    assert.deepEqual(await rows('SELECT id FROM pages ORDER BY body DESC NULLS FIRST LIMIT 2'), [[69], [68]]);
    assert.deepEqual(
      await rows('SELECT sum(b.price) FROM pages a JOIN pages b ON length(a.body) = length(b.body) + 60'),
      [[45]],
    );

    const { engine } = session;
    const { resultId } = await engine.request('statement/run', {
      session: session.session,
      text: 'SELECT * FROM pages',
      dialect: 'sql',
    });
    const sorted = await engine.request('result/arrange', {
      resultId,
      sort: [{ column: 0, descending: true }],
      filters: [],
    });
    const window = await engine.request('result/rows', {
      resultId: sorted.resultId,
      offset: 68,
      count: 5,
      format: 'grid',
    });
    assert.deepEqual(
      window.rows.map(([id]) => id),
      ['1', '0'],
    );
    const block = { firstRow: 0, lastRow: 69, firstColumn: 0, lastColumn: 0 };
    assert.equal((await engine.request('result/summarize', { resultId, block })).sum, '2415');
  });

  describe('reads no more than it needs', () => {
    const reads = [
      ['select count(*) from wide', [[20_000]], 100],
      ['select max(c), min(v) from wide', [[99, 'v0']], 100],
      ['select max(n), count(*) from (select p, count(*) as n from wide group by p)', [[100, 200]], 200],
      ['select c from wide where p = 7 order by c desc limit 2', [[99], [98]], 2],
      ['select count(*) from (select * from wide limit 10)', [[10]], 10],
      ["select count(*) from (select * from wide where v like 'v%' limit 10)", [[10]], 5000],
      ['select count(*) from range(3) r join wide w on w.p = r.id', [[300]], 300],
      ['select count(v) from wide where p in (select id * 2 from range(2)) and c < 5', [[10]], 10],
      ['select id from range(198, 203) where not exists (select 1 from wide where p = id)', [[200], [201], [202]], 200],
      ['select v from wide order by v desc limit 2 offset 1', [['v9998'], ['v9997']], 5000],
      ["select c from wide where v like '%5' order by v asc nulls last limit 1", [[5]], 10_000],
      ['select count(*) from wide a join wide b on a.v = b.v', [[20_000]], 20_000],
      ["select count(*) from wide where v >= 'v5' and v < 'v6' and v like '%5'", [[112]], 3000],
      ["select c from wide where (p = 7 and c = 1) or (v = 'v702' and p = 7) order by c", [[1], [2]], 100],
      ["select count(*) from wide where (v >= 'v9' and v like '%1') or (v like '%2' and v >= 'v9')", [[222]], 3000],
      ['select count(*) from range(3) r, wide where (p = id and c < id) or (id = p and c > 97)', [[9]], 300],
      ["select count(*) from wide a join wide b on a.v = b.v where a.v >= 'v9'", [[1111]], 3000],
      ["select count(*) from wide a join wide b on a.p = b.p and a.c = b.c + 1 where a.v >= 'v9'", [[1100]], 20_000],
    ];
    for (const [text, want, most] of reads) {
      it(text, async () => {
        const { rows: got, outcome } = await session.run(text);
        assert.deepEqual(text.includes('exists') ? got.sort() : got, want);
        assert.ok(outcome.stats.rowsRead <= most, `read ${outcome.stats.rowsRead} rows:\n${outcome.plan.text}`);
      });
    }

    it('shows a filter that the server was sent after a sample, and still applies it', async () => {
      const { text } = (await session.run("select count(*) from wide where v >= 'v9'")).outcome.plan;
      assert.match(text, /Filter [^]*PushedFilters: \[\], .*RuntimeFilters: \[GreaterThanOrEqual\(v,v9\)\].*v >= \?/);
    });

    it('lists the keys of a join apart from the pushed filters', async () => {
      const [[text]] = await rows('explain select v from range(3) r join wide w on w.p = r.id where c = 1');
      assert.match(text, /PushedFilters: \[EqualTo\(c,1\)\], .*RuntimeFilters: \[In\(p,/);
    });

    it('shows a preview after 500 rows, and reads on to the very end', async () => {
      const { engine } = session;
      const first = await engine.request('statement/run', {
        session: session.session,
        text: 'select * from wide',
        dialect: 'sql',
        firstRows: 100,
      });
      assert.deepEqual([first.complete, first.stats.rowsRead, first.stats.pages], [false, 500, 2]);
      const all = await engine.request('result/rows', {
        resultId: first.resultId,
        offset: 0,
        count: 30_000,
        format: 'display',
      });
      assert.deepEqual(
        [all.complete, new Set(all.rows.map((row) => row[2])).size, all.stats.rowsRead],
        [true, 20_000, 20_000],
      );
    });
  });

  describe('folds a table as it arrives', () => {
    before(async () => {
      await session.run('CREATE TABLE measures (k int PRIMARY KEY, f float, d decimal, t text)');
      const f = "CASE id % 1000 WHEN 1 THEN null WHEN 2 THEN float('NaN') ELSE float(id % 50) - 49 END";
      await session.run(
        `INSERT INTO measures (k, f, d, t) SELECT id, ${f}, id % 997 * 0.25, nullif(string(id % 300), '7') FROM range(6000)`,
      );
      await session.run('CACHE TABLE all_measures AS SELECT * FROM measures');
    });

    const orders = ['f DESC', 'f', 'f NULLS LAST', 'd DESC', 'd NULLS LAST', 't DESC', 't DESC NULLS FIRST'];
    const queries = [
      ...orders.map((order) => `SELECT * FROM # ORDER BY ${order}, k LIMIT 30`),
      'SELECT t, f FROM # ORDER BY k DESC LIMIT 7 OFFSET 300',
      'SELECT k + 1 FROM # ORDER BY f DESC NULLS FIRST, k DESC LIMIT 300',
      'SELECT k FROM (SELECT k, -f AS f FROM #) ORDER BY f NULLS LAST, k LIMIT 3',
      'SELECT k FROM # WHERE k % 7 = 0 ORDER BY k LIMIT 3',
      'SELECT k FROM # WHERE k % 2000 = 0 ORDER BY d DESC LIMIT 5',
      'SELECT t, count(f), sum(d), avg(d), avg(k) FILTER (WHERE k > 300), min(f), count_if(f < 0) FROM # GROUP BY t ORDER BY t',
      'SELECT count(*), sum(d), avg(f), max(t) FROM # WHERE d < 0',
    ];
    for (const query of queries) {
      it(query, async () =>
        assert.deepEqual(await rows(query.replace('#', 'measures')), await rows(query.replace('#', 'all_measures'))),
      );
    }

    it('gives each step its rows', async () => {
      const { outcome } = await session.run("SELECT t, count(*) FROM measures WHERE t LIKE '29%' GROUP BY t");
      const figures = (step) => [[step.operator, step.metrics.rows], ...step.children.flatMap(figures)];
      assert.deepEqual(figures(outcome.plan.root), [
        ['HashAggregate', 11],
        ['HashAggregate', 11],
        ['Filter', 220],
        ['Scan', 6000],
      ]);
    });

    it('counts the cost of a shared read once', async () => {
      const { outcome } = await session.run('SELECT count(*) FROM measures a JOIN measures b ON a.d = b.d + 1');
      const scans = (step) => (step.scan ? [step.metrics] : step.children.flatMap(scans));
      const [first, second] = scans(outcome.plan.root);
      assert.deepEqual([first.rows, first.pages, second], [6000, outcome.stats.pages, { rows: 6000 }]);
    });
  });

  it('offers the engine for CQL that the server refuses, and does not run it', async () => {
    await assert.rejects(cql("SELECT \"v\" FROM wide WHERE v = 'v''1' ORDER BY c"), {
      code: 'refused',
      engineSql: "SELECT v FROM wide WHERE v = 'v\\'1' ORDER BY c",
    });
    await assert.rejects(
      cql('SELECT nope FROM wide'),
      (error) => error.engineSql === undefined && /nope/.test(error.message),
    );
  });

  it('tells beforehand which statements read a whole table', async () => {
    const fullScans = async (text, dialect) =>
      (await session.engine.request('statement/preview', { session: session.session, text, dialect })).fullScans;
    for (const dialect of ['sql', 'cql']) {
      assert.deepEqual(await fullScans('SELECT count(*) FROM wide', dialect), ['sql_statements.wide']);
      assert.deepEqual(await fullScans('SELECT count(*) FROM wide WHERE p = 1', dialect), []);
    }
    assert.deepEqual(await fullScans("DELETE FROM wide WHERE v = 'x'", 'sql'), ['sql_statements.wide']);
  });

  it('checks every row before it writes one', async () => {
    await session.run('CREATE TABLE checked (k text PRIMARY KEY, n tinyint, a ascii, e vector<float, 2>)');
    const faults = [
      ['(k, n) SELECT string(id), id FROM range(200)', /128/],
      ["(k, n) VALUES ('a', 1), ('b', 1.5)", /1\.5/],
      ["(k, n) VALUES ('a', 1), ('b', '12abc')", /12abc/],
      ["(k, a) VALUES ('a', 'plain'), ('b', 'é')", /Row 2: Column a/],
      ["(k, e) VALUES ('a', array(1, 2)), ('b', array(1, 2, 3))", /Row 2: Column e/],
      ["(k, n) VALUES ('a', 1), (null, 1)", /cannot be null/],
      ["(k, n) VALUES ('a', 1), ('', 1)", /cannot be empty/],
    ];
    for (const [rest, message] of faults)
      await assert.rejects(session.run(`INSERT INTO checked ${rest}`), message, rest);
    assert.deepEqual(await rows('select count(*) from checked'), [[0]]);
  });

  it('writes with a TTL and a write time, and reads them back', async () => {
    await session.run('CREATE TABLE timed (k int PRIMARY KEY, v text, w text)');
    await session.run("INSERT INTO timed (k, v) VALUES (1, 'a') USING TTL 5000 AND TIMESTAMP 123");
    assert.deepEqual(await rows('select ttl(v) between 4900 and 5000, writetime(t.v), ttl(w) from timed t'), [
      [true, 123, null],
    ]);
    assert.deepEqual(await rows('select max(writetime(v)), count(ttl(w)) from timed'), [[123, 0]]);
    await assert.rejects(session.run('select ttl(k) from timed'), /not part of its key/);
  });

  it('erases with null unless ignoreNulls is set, and always in UPDATE', async () => {
    await session.run('CREATE TABLE nulls (k int PRIMARY KEY, v text)');
    const settings = { 'spark.cassandra.output.ignoreNulls': 'true' };
    await session.run("INSERT INTO nulls VALUES (1, 'a'), (2, 'b'), (3, 'c')");
    await session.run('INSERT INTO nulls VALUES (1, null)', { settings });
    await session.run('INSERT INTO nulls VALUES (2, null)');
    await session.run('UPDATE nulls SET v = null WHERE k = 3', { settings });
    assert.deepEqual(await rows('select v from nulls order by k'), [['a'], [null], [null]]);
  });

  it('overwrites only when allowed, and reads its source first', async () => {
    await session.run('CREATE TABLE over (k int PRIMARY KEY)');
    await session.run('INSERT INTO over VALUES (1), (2)');
    const overwrite = 'INSERT OVERWRITE over SELECT k + 10 FROM over';
    await assert.rejects(session.run(overwrite), /confirm\.truncate/);
    await session.run(overwrite, { settings: { 'confirm.truncate': 'true' } });
    assert.deepEqual(await rows('select k from over order by k'), [[11], [12]]);
  });

  it('adds to counters by INSERT, and sets them by UPDATE', async () => {
    await session.run('CREATE TABLE hits (k int PRIMARY KEY, n counter)');
    await session.run('INSERT INTO hits VALUES (1, 5), (1, 2), (2, 1)');
    await session.run('UPDATE hits SET n = n * 3 WHERE n > 1');
    assert.deepEqual(await rows('select * from hits order by k'), [
      [1, 21],
      [2, 1],
    ]);
  });

  it('changes a static counter once, however many rows its partition has', async () => {
    await session.run('CREATE TABLE tallies (p int, c int, n counter, s counter static, PRIMARY KEY (p, c))');
    await session.run('INSERT INTO tallies (p, c, n) VALUES (1, 1, 1), (1, 2, 1), (1, 3, 1)');
    await session.run('UPDATE tallies SET s = 10 WHERE p = 1');
    await session.run('UPDATE tallies SET s = s + 1, n = n + 1');
    assert.deepEqual(await rows('select distinct s, n from tallies'), [[11, 2]]);
  });

  it('treats static values as belonging to the partition', async () => {
    await session.run('CREATE TABLE statics (p int, c int, s text static, v int, PRIMARY KEY (p, c))');
    await session.run("INSERT INTO statics (p, c, s, v) VALUES (1, 1, 'a', 1), (1, 2, 'a', 2), (2, 1, 'b', 3)");
    await session.run("INSERT INTO statics (p, s) VALUES (3, 'c')");
    assert.equal((await session.run('UPDATE statics SET v = 0')).outcome.stats.rowsWritten, 3);
    assert.equal((await session.run("DELETE FROM statics WHERE s = 'a' OR p = 3")).outcome.stats.rowsWritten, 3);
    assert.deepEqual(await rows('select * from statics'), [[2, 1, 'b', 0]]);
  });

  it("takes CQL's literals, and keeps each decimal's own scale", async () => {
    await session.run('CREATE TYPE pt (x int, y int)');
    await session.run(
      'CREATE TABLE literals (k uuid PRIMARY KEY, d decimal, b blob, m map<text, frozen<list<frozen<pt>>>>)',
    );
    await session.run(`INSERT INTO literals (k, d, b, m) VALUES
      (00000000-0000-4000-8000-000000000001, 7.50, 0x00ff, {'O''Hill': [{x: 2}]}), (00000000-0000-4000-8000-000000000002, 7.5, null, {})`);
    assert.deepEqual((await session.run('select d, b, m from literals order by k')).cells, [
      ['7.50', '"0x00ff"', '{"O\'Hill":[{"x":2,"y":null}]}'],
      ['7.5', null, '{}'],
    ]);
    assert.deepEqual(await rows('select count(distinct d), sum(distinct d), size(collect_set(d)) from literals'), [
      [1, 7.5, 1],
    ]);
  });

  it('groups, sorts and sums numbers of any length', async () => {
    await session.run('CREATE TABLE huge (k int PRIMARY KEY, d decimal, v varint)');
    const big = `1${'0'.repeat(60)}`;
    for (const row of [`1, 1E+60, ${big}`, `2, ${big}.0, -${big}`, `3, 1E-50, ${big}1`, '4, -2.5, 9'])
      await cql(`INSERT INTO huge (k, d, v) VALUES (${row})`);
    assert.deepEqual(await rows('select count(*) from huge group by d order by d'), [[1], [1], [2]]);
    assert.deepEqual(await rows('select k from huge order by v'), [[2], [4], [1], [3]]);
    assert.deepEqual((await session.run('select sum(v), min(d), percentile_approx(d, 0.1) from huge')).cells, [
      [`${big.slice(0, -1)}10`, '-2.5', '-2.5'],
    ]);
  });

  it('reads a materialized view, and empties its cache on a write to its table', async () => {
    await session.run('CREATE TABLE base (k int PRIMARY KEY, g int)');
    await session.run(
      'CREATE MATERIALIZED VIEW by_g AS SELECT * FROM base WHERE g IS NOT NULL AND k IS NOT NULL PRIMARY KEY (g, k)',
    );
    await session.run('CACHE TABLE by_g');
    await session.run('INSERT INTO base VALUES (1, 7), (2, 7)');
    assert.deepEqual(await rows('select g, count(*) from by_g group by g'), [[7, 2]]);
    await cql('DELETE FROM base WHERE k = 1');
    assert.deepEqual(await rows('select k from by_g'), [[2]]);
    await assert.rejects(session.run('INSERT INTO by_g VALUES (1, 1)'), /materialized view/);
  });

  it('tells apart names that differ only in case', async () => {
    await cql('CREATE TABLE "Tab" ("Id" int PRIMARY KEY, id int, "order" text, "a""b" int)');
    await session.run("INSERT INTO tab (Id, id, `order`, `a\"b`) VALUES (1, 2, 'x', 3)");
    assert.deepEqual(await rows('select Id, id, `ORDER`, `a"b` from TAB where Id = 1'), [[1, 2, 'x', 3]]);
    await assert.rejects(session.run('select ID from tab'), /ambiguous/);
    await assert.rejects(cql('SELECT Id FROM "Tab" ORDER BY Id'), { engineSql: 'SELECT id FROM Tab ORDER BY id' });
  });
});
