import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Session } from '../../src/dataframe';
import { testConnection } from '../support/cassandra';
import { openTestSession, type TestSession } from '../support/engine';
import { folderForEachTest } from '../support/processes';
import { startProxy } from '../support/proxy/proxy';

const ROWS = 3000;
const NUMBERS = 'SELECT id FROM interrupted.numbers';
const FORBIDDEN = { code: 0x2200, message: 'Not now.' };

describe('work that is interrupted, or ends after its first answer', function () {
  this.timeout(60_000);
  const folder = folderForEachTest();
  let direct: TestSession;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let test: TestSession;

  before(async () => {
    direct = openTestSession(testConnection());
    for (const text of [
      'DROP KEYSPACE IF EXISTS interrupted',
      "CREATE KEYSPACE interrupted WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
      'CREATE TABLE interrupted.numbers (id int PRIMARY KEY)',
      'CREATE TABLE interrupted.written (id int PRIMARY KEY)',
      'CREATE TABLE interrupted.tally (id int PRIMARY KEY, n counter)',
      `INSERT INTO interrupted.numbers SELECT id FROM range(${ROWS})`,
      'INSERT INTO interrupted.tally VALUES (1, 5)',
    ])
      await direct.run(text);
  });
  after(async () => {
    await direct.run('DROP KEYSPACE interrupted');
    await direct.close();
  });
  beforeEach(async () => {
    proxy = await startProxy(testConnection(), { cosmos: true });
    test = openTestSession(proxy.connection, { settings: { 'cassiopeia.ru.perSecond': 'full' } });
  });
  afterEach(async () => {
    await test.close();
    await proxy.close();
  });

  const firstRowsOf = (text: string, dialect: 'sql' | 'cql' = 'sql') =>
    test.engine.request('statement/run', { session: test.session, text, dialect, firstRows: 1 });
  const exportOf = (resultId: string, signal?: AbortSignal) => {
    const request = {
      session: test.session,
      from: { kind: 'result', resultId },
      file: join(folder.path, 'rows.csv'),
    } as const;
    return test.engine.request('transfer/export', request, { signal });
  };
  const count = async (table: string) => (await direct.run(`SELECT count(*) FROM interrupted.${table}`)).rows[0][0];

  /** Holds every read back. Settles when the first has come, with a function that lets them go. */
  function holdReads() {
    return new Promise<() => void>((onHeld) => {
      const released = new Promise<void>((release) => {
        proxy.options.intercept = ({ kind }) => (kind === 'read' ? (onHeld(release), released) : undefined);
      });
    });
  }

  it('exports all of a result that is closed meanwhile, and says what the rest cost', async () => {
    const { resultId } = await firstRowsOf(NUMBERS);
    proxy.resetCounts();
    const held = holdReads();
    const exporting = exportOf(resultId);
    const release = await held;
    await test.engine.request('result/close', { resultId });
    release();
    const { stats } = await exporting;
    assert.equal(readFileSync(join(folder.path, 'rows.csv'), 'utf8').trim().split('\n').length, 1 + ROWS);
    assert.equal(stats.requestCharge.toFixed(2), proxy.counts.charge.toFixed(2));
    await assert.rejects(exportOf(resultId), /no longer held/);
  });

  it('cancels a request that waits behind another, which goes on', async () => {
    const { resultId } = await firstRowsOf(NUMBERS);
    const held = holdReads();
    const sorting = test.engine.request('result/arrange', {
      resultId,
      sort: [{ column: 0, descending: true }],
      filters: [],
    });
    const release = await held;
    const cancelling = new AbortController();
    const lastRow = { resultId, offset: ROWS - 1, count: 1, format: 'json' } as const;
    const waiting = test.engine.request('result/rows', lastRow, { signal: cancelling.signal });
    cancelling.abort();
    await assert.rejects(waiting, { code: 'cancelled' });
    const behindBoth = test.engine.request('result/rows', lastRow);
    release();
    assert.deepEqual([(await sorting).rowCount, (await behindBoth).rowCount], [ROWS, ROWS]);
  });

  it("gives a warning that comes after the first rows: the end of a change feed's pages", async () => {
    const page = { columns: ['change'], pagingState: Buffer.of(1) };
    proxy.options.intercept = ({ cql, pagingState }) =>
      /CHANGEFEED/.test(cql) ? { ...page, rows: pagingState ? [] : [['first']] } : undefined;
    const feed = `${NUMBERS} WHERE COSMOS_CHANGEFEED_START_TIME() = '2024-01-01'`;
    const { resultId, warnings } = await firstRowsOf(feed, 'cql');
    assert.deepEqual(warnings, []);
    const window = await test.engine.request('result/rows', { resultId, offset: 0, count: 9, format: 'display' });
    assert.deepEqual([window.rows, window.complete], [[['first']], true]);
    assert.match(window.warnings.join(), /there may be more changes/);
    assert.match((await exportOf(resultId)).warnings.join(), /there may be more changes/);
  });

  it('says how many rows a write had written when it failed', async () => {
    let writes = 0;
    proxy.options.intercept = ({ kind }) => (kind === 'write' && ++writes > 7 ? FORBIDDEN : undefined);
    const settings = { 'spark.cassandra.output.concurrent.writes': '1' };
    await assert.rejects(test.run('INSERT INTO interrupted.written SELECT id FROM range(50)', { settings }), {
      message: /Not now\..* Upserted 7 rows before it stopped\.$/,
    });
    assert.equal(await count('written'), 7);
  });

  it('says that a table had been emptied for a write that then failed', async () => {
    await direct.run('INSERT INTO interrupted.written VALUES (1)');
    proxy.options.intercept = ({ kind }) => (kind === 'write' ? FORBIDDEN : undefined);
    const settings = { 'confirm.truncate': 'true' };
    await assert.rejects(test.run('INSERT OVERWRITE interrupted.written VALUES (2)', { settings }), {
      message: /interrupted\.written had been emptied\. Upserted 0 rows/,
    });
    assert.equal(await count('written'), 0);
  });

  it('does not empty a table for a write that its settings stop', async () => {
    const settings = { 'confirm.truncate': 'true', ttl: '60' };
    await assert.rejects(test.run('INSERT OVERWRITE interrupted.tally VALUES (2, 1)', { settings }), /take no TTL/);
    assert.deepEqual((await direct.run('SELECT * FROM interrupted.tally')).rows, [[1, 5]]);
  });

  it('says what it cost to count the rows of a change', async () => {
    const text = 'DELETE FROM interrupted.numbers WHERE id % 2 = 0';
    const { rows, requestCharge } = await test.engine.request('schema/impact', {
      session: test.session,
      text,
      dialect: 'sql',
    });
    assert.deepEqual([rows, requestCharge.toFixed(2)], [ROWS / 2, proxy.counts.charge.toFixed(2)]);
  });

  it("gives the DataFrame API the rows of a statement that is the server's", async () => {
    proxy.options.intercept = ({ cql }) => (cql === 'LIST ROLES' ? { columns: ['role'], rows: [['ada']] } : undefined);
    assert.deepEqual((await new Session(test.engine, test.session).run('LIST ROLES')).rows, [{ role: 'ada' }]);
    assert.equal((await test.run('LIST ROLES', { dialect: 'cql' })).columns[0].type, 'text');
  });
});
