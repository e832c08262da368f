import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { setUpTables } from '../conformance/run-cases';
import { built, jsonLines, runCli } from '../support/processes';
import { openSparkSession, sparkUrl } from './support';

const TOP_THREE = 'select book_name, book_price from books_ks.books order by book_price desc limit 3';

const stepsOf = (step) => [step, ...step.children.flatMap(stepsOf)];

describe('the books story, on Spark', function () {
  this.timeout(180_000);
  let session;
  const rows = async (text, options?) => (await session.run(text, options)).rows;
  const prices = async () => Object.fromEntries(await rows('select book_id, book_price from books_ks.books'));

  before(async () => {
    session = openSparkSession();
    await setUpTables(session);
  });
  after(() => session?.close());

  it('aggregates to the very digits of the articles', async () => {
    const { cells, outcome } = await session.run(
      'select count(*), avg(book_price), min(book_price), max(book_price), sum(book_price) from books_ks.books',
    );
    assert.deepEqual(cells, [['5', '16.016000175476073', '11.33', '22.45', '80.08000087738037']]);
    assert.deepEqual([outcome.stats.rowsRead, outcome.warnings], [5, []]);
  });

  it("draws Spark's plan, and measures it", async () => {
    const { outcome } = await session.run(`explain analyze ${TOP_THREE}`);
    const steps = stepsOf(outcome.plan.root);
    assert.equal(steps[0].operator, 'TakeOrderedAndProject');
    const { operator, scan, metrics } = steps.at(-1);
    assert.deepEqual([operator, scan.table, scan.fullScan, metrics.rows], ['BatchScan', 'books_ks.books', true, 5]);
  });

  it('previews which tables a query reads whole', async () => {
    const preview = (text) =>
      session.engine.request('statement/preview', { session: session.session, text, dialect: 'sql' });
    assert.deepEqual((await preview(TOP_THREE)).fullScans, ['books_ks.books']);
    const { fullScans, plan } = await preview("select book_name from books_ks.books where book_id = 'b00001'");
    assert.deepEqual(fullScans, []);
    assert.match(stepsOf(plan.root).at(-1).scan.cql, /WHERE "book_id" = \? ALLOW FILTERING$/);
    await preview("insert into books_ks.books (book_id, book_pub_year) values ('previewed', 1)");
    assert.equal((await prices()).previewed, undefined);
  });

  it('runs from the command line', async () => {
    const options = ['--connection', process.env.CASSIOPEIA_TEST_CASSANDRA, '--engine', sparkUrl(), '--format', 'json'];
    const { status, stdout, stderr } = await runCli(['run', ...options, '-e', TOP_THREE, '-e', 'select version()']);
    assert.equal(status, 0, stderr);
    const [top, version] = jsonLines(stdout);
    assert.deepEqual(top.rows[0], ['A sign of four', 22.45]);
    assert.match(version.rows[0][0], /^3\.5\./);
  });

  it('runs from the DataFrame API', async () => {
    const { connect, desc } = createRequire(__filename)(built('dataframe'));
    const api = await connect({ connection: process.env.CASSIOPEIA_TEST_CASSANDRA, engine: sparkUrl() });
    try {
      const top = api.table('books_ks.books').select('book_id').orderBy(desc('book_price')).limit(1);
      assert.deepEqual(await top.collect(), [{ book_id: 'b00023' }]);
      const renamed = api.createDataFrame([{ book_id: 'b00023', book_pub_year: 1890, book_name: "Four's sign" }]);
      await renamed.write.saveAsTable('books_ks.books');
      const changed = await rows("select book_name, book_price from books_ks.books where book_id = 'b00023'");
      assert.deepEqual(changed, [["Four's sign", 22.45]]);
    } finally {
      await api.close();
    }
  });

  it('upserts some columns, and the prices survive', async () => {
    const before = await prices();
    const { outcome } = await session.run(
      `INSERT INTO books_ks.books (book_id, book_author, book_pub_year)
       VALUES ('b00001', 'O''Hill', 1887), ('b09999', 'O''Hill', 1905)`,
    );
    assert.equal(outcome.summary, 'Upserted 2 rows into books_ks.books on Spark.');
    await session.run(
      `INSERT INTO books_ks.books (book_author, book_pub_year, book_id)
       SELECT concat('Sir ', book_author), book_pub_year, book_id FROM books_ks.books WHERE book_id IN ('b00001', 'b00023')`,
    );
    assert.deepEqual(await prices(), { ...before, b09999: null });
    const author = "select book_author, book_name from books_ks.books where book_id = 'b00001'";
    assert.deepEqual(await rows(author, { dialect: 'cql' }), [["Sir O'Hill", 'A study in scarlet']]);
  });

  it('refuses UPDATE and DELETE, which CQL still does', async () => {
    const before = await prices();
    const update = "update books_ks.books set book_price = 99.33 where book_id = 'b00300' and book_pub_year = 1901";
    for (const text of [update, 'delete from books_ks.books'])
      await assert.rejects(session.run(text), { code: 'unsupported', message: /Nothing was changed/ });
    assert.deepEqual(await prices(), before);
    await session.run(update, { dialect: 'cql' });
    assert.equal((await prices()).b00300, 99.33);
  });
});
