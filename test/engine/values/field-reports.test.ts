import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EngineClient } from '../../../src/client/engine-client';
import { Session } from '../../../src/dataframe';
import { testConnection } from '../../support/cassandra';
import { openTestSession, type TestSession } from '../../support/engine';
import { built, folderForEachTest, jsonLines, runCli } from '../../support/processes';

describe('inputs that broke other tools', function () {
  this.timeout(180_000);
  const folder = folderForEachTest();
  let session: TestSession;
  const cql = (text: string) => session.run(text, { dialect: 'cql' });
  const cli = (args: string[], env = {}) =>
    runCli(['run', '--connection', process.env.CASSIOPEIA_TEST_CASSANDRA, '--keyspace', 'Reports', ...args], { env });

  /** The JSON texts of one column, which both dialects must agree on. */
  async function column(name: string, ...ids: number[]) {
    const query = `SELECT ${name} FROM t WHERE p = 0 AND id IN (${ids}) ORDER BY id`;
    const { cells } = await cql(query);
    assert.deepEqual((await session.run(query)).cells, cells);
    return cells.flat();
  }

  async function stored(name: string, ...literals: string[]) {
    for (const [id, literal] of literals.entries())
      await cql(`INSERT INTO t (p, id, ${name}) VALUES (0, ${id}, ${literal})`);
    return column(name, ...literals.keys());
  }

  before(async () => {
    session = openTestSession(testConnection());
    for (const statement of [
      'DROP KEYSPACE IF EXISTS "Reports"',
      `CREATE KEYSPACE "Reports" WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`,
      'USE "Reports"',
      'CREATE TYPE pt (x int, y int)',
      'CREATE TYPE grown (a int)',
      'CREATE TABLE "Tab" ("Id" int PRIMARY KEY, id int, "order" int, "from" int, "a""b" int, vector int, key int, count int, date int)',
      `CREATE TABLE t (p int, id int, s text, big bigint, dec decimal, d date, tm time, ts timestamp, pair tuple<int, text>, g frozen<grown>,
         points map<int, frozen<list<frozen<pt>>>>, dur duration, vec vector<float, 2>, icy frozen<list<int>>, PRIMARY KEY (p, id))`,
    ]) {
      await cql(statement);
    }
  });
  after(() => session?.close());

  it('keeps awkward names apart, and quotes them in generated SQL', async () => {
    const row = { Id: 1, id: 2, order: 3, from: 4, 'a"b': 5, vector: 6, key: 7, count: 8, date: 9 };
    const frames = new Session(session.engine, session.session);
    await frames.createDataFrame([row]).write.cassandraFormat('Tab', 'Reports').save();
    assert.deepEqual(await frames.cassandraTable('Reports', 'Tab').select(Object.keys(row)).collect(), [row]);
    const { rows } = await cql('SELECT "Id", id, "order", "from", "a""b", vector, key, count, date FROM "Tab"');
    assert.deepEqual(rows, [Object.values(row)]);
  });

  it('keeps and sums long numbers exactly', async () => {
    assert.deepEqual(await stored('big', '9007199254740993', '2'), ['9007199254740993', '2']);
    assert.deepEqual(await stored('dec', '12345678901234567.891', '0.009'), ['12345678901234567.891', '0.009']);
    const { stdout } = await cli(['--format', 'csv', '-e', 'SELECT sum(big) AS b, sum(dec) AS d FROM t']);
    assert.equal(stdout, 'b,d\n9007199254740995,12345678901234567.900\n');
  });

  it('shows dates and times alike in every zone', async () => {
    const script = `INSERT INTO t (p, id, d, tm, ts) VALUES (0, 0, '2024-03-01', '23:59:58.000000001', '2024-03-31 01:30:00.123+0530');
      SELECT d, tm, ts FROM t WHERE p = 0 AND id = 0`;
    for (const [TZ, dialect] of [
      ['America/Los_Angeles', 'cql'],
      ['Pacific/Kiritimati', 'sql'],
    ]) {
      const { stdout } = await cli(['--format', 'json', '--dialect', dialect, '-e', script], { TZ });
      assert.deepEqual(jsonLines(stdout)[1].rows, [['2024-03-01', '23:59:58.000000001', '2024-03-30T20:00:00.123Z']]);
    }
  });

  it('keeps the parts of nested values', async () => {
    assert.deepEqual(await stored('pair', "(1, 'a')", '(2, null)'), ['[1,"a"]', '[2,null]']);
    assert.deepEqual(await stored('points', '{1: [{x: 2}]}'), ['{"1":[{"x":2,"y":null}]}']);
    assert.deepEqual((await session.run('SELECT points FROM t WHERE p = 0 AND id = 1')).cells, [['{}']]);
    assert.deepEqual(await stored('icy', '[]', 'null'), ['[]', null]);
    assert.deepEqual(await stored('dur', '1mo2d3ns', '-1d2h'), ['"1mo2d3ns"', '"-1d2h"']);
    assert.deepEqual(await stored('vec', '[0.123456789012, 2]'), ['[0.12345679,2.0]']);
    await assert.rejects(
      session.run('INSERT INTO t (p, id, vec) VALUES (0, 0, array(1, 2, 3))'),
      /takes 2 values, not 3/,
    );
  });

  it('reads values of no bytes, and ones from before their type grew', async () => {
    assert.deepEqual(await stored('big', 'blobAsBigint(0x)'), [null]);
    assert.deepEqual(await stored('g', '{a: 1}'), ['{"a":1}']);
    await cql('ALTER TYPE grown ADD b text');
    assert.deepEqual(await column('g', 0), ['{"a":1,"b":null}']);
  });

  it('splits a .cql file only between statements, and keeps text whole', async () => {
    const long = 'é'.repeat(100_000);
    const file = join(folder.path, 'script.CQL');
    writeFileSync(
      file,
      `INSERT INTO t(p,id,s) VALUES(1,1,'a;''b;'); INSERT INTO t(p,id,s) VALUES(1,2,$$x;it's--y$$);
      // don't; run
      INSERT INTO t(p,id,s) VALUES(1,3,'a://b\r\nc');
      BEGIN UNLOGGED BATCH INSERT INTO t(p,id,s) VALUES(1,4,'APPLY BATCH;'); INSERT INTO t(p,id,s) VALUES(1,5,'${long}'); APPLY BATCH;
      SELECT /* a;\n b's */ s FROM t WHERE p = 1;`,
    );
    const lines = jsonLines((await cli([file, '--format', 'json'])).stdout);
    assert.equal(lines.length, 5);
    assert.deepEqual(lines[4].rows.flat(), ["a;'b;", "x;it's--y", 'a://b\r\nc', 'APPLY BATCH;', long]);
  });

  it('offers the engine for a SELECT that the server refuses', async () => {
    const { status, stderr } = await cli(['--dialect', 'cql', '-e', "SELECT id FROM t WHERE s = 'a'"]);
    assert.equal(status, 1);
    assert.match(stderr, /--dialect sql: SELECT/);
  });

  it('fails a scan whose engine is killed, and answers the next', async () => {
    await session.run('INSERT INTO t (p, id) SELECT 2, id FROM range(5001)');
    const client = new EngineClient({ enginePath: built('engine') });
    const frames = new Session(client, { id: 'killed', connection: testConnection() }, { ownsEngine: true });
    try {
      const slowly = frames.read.options({ 'input.fetch.sizeInRows': 10, 'input.readsPerSec': 5 });
      const onProgress = ({ rowsRead }) => rowsRead > 0 && client.pid && process.kill(client.pid, 'SIGKILL');
      await assert.rejects(slowly.cassandraFormat('t', 'Reports').load().collect({ onProgress }), {
        code: 'engineStopped',
      });
      assert.equal((await frames.table('Reports.t').filter('p = 2').collect()).length, 5001);
    } finally {
      await frames.close();
    }
  });
});
