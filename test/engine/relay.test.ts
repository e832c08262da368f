import assert from 'node:assert/strict';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';
import { startProxy } from '../support/proxy/proxy';

const VALUES = {
  ascii: "'plain'",
  bigint: '-9223372036854775808',
  blob: '0x00ff',
  boolean: 'true',
  date: "'1901-02-03'",
  decimal: '7.50',
  double: '-0.0',
  duration: '1mo2d3ns',
  float: 'NaN',
  inet: "'::1'",
  int: '7',
  smallint: '-2',
  text: "'naïve 😀'",
  time: "'23:59:59.999999999'",
  timestamp: '-1',
  timeuuid: '50554d6e-29bb-11e5-b345-feff819cdc9f',
  tinyint: '-128',
  uuid: '62c36092-82a1-3a00-93d1-46196ee77204',
  varint: '123456789012345678901234567890123456789012',
};
const NAMES = Object.keys(VALUES).map((type) => `a_${type}`);
const COLUMNS = `p text, c int, ${Object.keys(VALUES).map((type) => `a_${type} ${type}`)}, PRIMARY KEY (p, c)`;

describe('INSERT … SELECT of stored values', function () {
  this.timeout(60_000);
  let session;
  const cql = (text) => session.run(text, { dialect: 'cql' });
  const rows = async (text) => (await session.run(text)).rows;
  const stored = async (table) => (await cql(`SELECT JSON * FROM ${table}`)).rows.flat();

  before(async () => {
    session = openTestSession(testConnection());
    await cql('DROP KEYSPACE IF EXISTS relay');
    await cql("CREATE KEYSPACE relay WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
    await cql('USE relay');
    for (const table of ['origin', 'by_pages', 'by_values']) await cql(`CREATE TABLE ${table} (${COLUMNS})`);
    for (const table of ['many', 'more']) await cql(`CREATE TABLE ${table} (id int PRIMARY KEY, other int, v text)`);
    await cql(`INSERT INTO origin (p, c, ${NAMES}) VALUES ('full', 1, ${Object.values(VALUES)})`);
    await cql("INSERT INTO origin (p, c) VALUES ('null', 1)");
    await cql(
      "INSERT INTO origin (p, c, a_int, a_uuid, a_text, a_blob) VALUES ('empty', 1, blobAsInt(0x), blobAsUuid(0x), '', 0x)",
    );
    await session.run("INSERT INTO many SELECT id, nullif(id, 2999), 'v' || id FROM range(3000)");
  });
  after(() => session?.close());

  for (const ignoreNulls of ['false', 'true']) {
    it(`stores what the general way stores, with ignoreNulls ${ignoreNulls}`, async () => {
      for (const [table, pushdown] of [
        ['by_pages', 'true'],
        ['by_values', 'false'],
      ]) {
        for (const key of ['null', 'empty'])
          await cql(`INSERT INTO ${table} (p, c, a_int, a_text) VALUES ('${key}', 1, 5, 'earlier')`);
        const columns = [...NAMES, 'c', 'p'].reverse();
        const { outcome } = await session.run(`INSERT INTO ${table} (${columns}) SELECT ${columns} FROM origin`, {
          settings: { ignoreNulls, pushdown },
        });
        assert.equal(outcome.summary, `Upserted 3 rows into relay.${table}.`);
      }
      assert.deepEqual(await stored('by_pages'), await stored('by_values'));
      assert.deepEqual(await rows("SELECT a_int, a_text FROM by_pages WHERE p <> 'full' ORDER BY p"), [
        [ignoreNulls === 'true' ? 5 : null, ''],
        ignoreNulls === 'true' ? [5, 'earlier'] : [null, null],
      ]);
    });
  }

  it('writes while it reads, and shows the scan that it ran', async () => {
    const kinds: string[] = [];
    const proxy = await startProxy(testConnection(), { intercept: ({ kind }) => void kinds.push(kind) });
    const watched = openTestSession(proxy.connection, { keyspace: 'relay' });
    try {
      const { outcome } = await watched.run('INSERT INTO more SELECT * FROM many', {
        settings: { 'spark.cassandra.input.fetch.sizeInRows': '50' },
      });
      assert.deepEqual([outcome.stats.rowsRead, outcome.stats.rowsWritten], [3000, 3000]);
      assert.match(outcome.plan.text, /AppendData relay\.more[^]*Scan[^]*relay\.many/);
      assert.ok(kinds.includes('write') && kinds.indexOf('write') < kinds.lastIndexOf('read'));
    } finally {
      await watched.close();
      await proxy.close();
    }
    assert.deepEqual(await stored('more'), await stored('many'));
  });

  it('still checks every row first where one could be refused', async () => {
    await cql('TRUNCATE more');
    await assert.rejects(session.run('INSERT INTO more (id, other) SELECT other, id FROM many'), /Nothing was written/);
    await cql('CREATE TABLE shared (p text, c int, a_int int static, PRIMARY KEY (p, c))');
    await cql("INSERT INTO shared (p, a_int) VALUES ('alone', 1)");
    await assert.rejects(session.run('INSERT INTO by_pages (p, c) SELECT p, c FROM shared'), /Nothing was written/);
    await cql('CREATE TABLE pair (a text, b text, PRIMARY KEY ((a, b)))');
    await cql('CREATE TABLE single (a text PRIMARY KEY)');
    await cql("INSERT INTO pair (a, b) VALUES ('', 'b')");
    await assert.rejects(session.run('INSERT INTO single SELECT a FROM pair'), /Nothing was written/);
    assert.deepEqual(await rows('SELECT count(*) FROM more'), [[0]]);
  });

  it('reads a table whole before it writes to it, and takes a column twice', async () => {
    await cql('CREATE TABLE square (p int, a int, b int, PRIMARY KEY (p, a, b))');
    await session.run('INSERT INTO square SELECT 1, id, id + 1000 FROM range(600)');
    const { outcome } = await session.run('INSERT INTO square (p, b, a) SELECT p, a, b FROM square', {
      settings: { 'spark.cassandra.input.fetch.sizeInRows': '20', 'spark.cassandra.output.batch.size.rows': '1' },
    });
    assert.equal(outcome.stats.rowsWritten, 600);
    await session.run('INSERT INTO more (id, other) SELECT id, id FROM many');
    assert.deepEqual(await rows('SELECT count(*) FROM more WHERE id = other'), [[3000]]);
  });
});
