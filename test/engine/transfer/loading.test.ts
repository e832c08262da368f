import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { testConnection } from '../../support/cassandra';
import { range } from '../../support/cassandra-source';
import { built, runCli, startNode, until } from '../../support/processes';
import { overloaded } from '../../support/proxy/behaviour';
import { startProxy } from '../../support/proxy/proxy';
import { transferSuite } from '../../support/transfers';

const KEYSPACE = 'transfer_loads';

describe('import and copy on a server', function () {
  this.timeout(120_000);
  const suite = transferSuite(KEYSPACE, [
    ...['t', 'u', 'w'].map((name) => `TABLE ${name} (id int PRIMARY KEY, s text, n int)`),
    'TABLE hits (id int PRIMARY KEY, n counter)',
    'TYPE pt (x int, y int)',
    'TABLE events (id int, at int, owner text STATIC, p frozen<pt>, s text, PRIMARY KEY (id, at)) WITH CLUSTERING ORDER BY (at DESC)',
  ]);
  const between = (table, first, last) =>
    suite.rows(`SELECT id, s, n FROM ${table} WHERE id BETWEEN ${first} AND ${last} ORDER BY id`);
  async function throughProxy(options, work) {
    const proxy = await startProxy(testConnection(), options);
    try {
      return await work({ id: `proxy ${proxy.connection.port}`, connection: proxy.connection, keyspace: KEYSPACE });
    } finally {
      await proxy.close();
    }
  }

  it('rejects bad rows with their lines, loads the rest, and lets the later row win', async () => {
    const file = suite.file('bad.csv', 'id,s,n\n1,a,1\n2,"two\nlines",x\n,b,2\n3,"stray"quote,3\n4,d\n1,z,9\n');
    const outcome = await suite.import(file, 't');
    assert.deepEqual([outcome.rowsRead, outcome.rowsWritten, outcome.rowsRejected], [6, 2, 4]);
    assert.deepEqual(await between('t', 1, 9), [[1, 'z', 9]]);
    const rejects = readFileSync(outcome.rejectsFile, 'utf8');
    assert.deepEqual(rejects.match(/^\d+(?=,)/gm), ['3', '5', '6', '7']);
    assert.match(rejects, /Column n: 'x' is not a valid int/);
  });

  it('leaves alone what a JSON row does not name, and erases what it sets to null', async () => {
    const lines = ['{"id":10,"s":"a","n":1}', '{"id":10,"n":2}', '{"id":11,"s":"b","n":1}', '{"id":11,"s":null}'];
    await suite.import(suite.file('sparse.jsonl', lines.join('\n')), 't');
    assert.deepEqual(await between('t', 10, 19), [
      [10, 'a', 2],
      [11, null, 1],
    ]);
  });

  it('rejects just the row that the server finds too large', async () => {
    const file = suite.file('large.csv', `id,s\n20,a\n21,${'x'.repeat(2_200_000)}\n22,c\n`);
    const outcome = await throughProxy({ cosmos: true }, (session) => suite.import(file, 't', { session }));
    assert.deepEqual([outcome.rowsWritten, outcome.rowsRejected], [2, 1]);
    assert.deepEqual(await between('t', 20, 29), [
      [20, 'a', null],
      [22, 'c', null],
    ]);
  });

  it('loads every row into an account that throttles and has no logged batches', async () => {
    const file = suite.file(
      '300.csv',
      `id,n\n${range(300)
        .map((index) => `${100 + index},1\n`)
        .join('')}`,
    );
    await throughProxy({ cosmos: true, throttleEvery: 3, retryAfterMs: 50 }, (session) =>
      suite.import(file, 't', { session }),
    );
    assert.equal((await between('t', 100, 399)).length, 300);
  });

  it('refuses counters, and a copy with a row that does not fit', async () => {
    await assert.rejects(suite.import(suite.file('hits.csv', 'id,n\n1,1\n'), 'hits'), /count twice/);
    await assert.rejects(suite.copy('t', 'hits'), /count twice/);
    const from = { kind: 'query', dialect: 'sql', text: 'SELECT * FROM VALUES (40, 1.0), (41, 1.5) AS v(id, n)' };
    await assert.rejects(suite.copy('', 't', { from }), /Row 2: Column n: .*Nothing was written/);
    assert.deepEqual(await between('t', 40, 49), []);
  });

  it('says why a new column of prices is text', async () => {
    const file = suite.file('prices.csv', 'id;price;note\n1;7;5 €\n2;1.234,50 €;free\n');
    const { warnings } = await suite.import(file, 'priced', { create: true });
    assert.deepEqual(
      warnings.flatMap((warning) => /new column (\w+) is text.* such as (.*)\. To/.exec(warning)?.slice(1) ?? []),
      ['price', '1.234,50 €'],
    );
  });

  it('creates the table that a file needs', async () => {
    await suite.import(suite.file('new.csv', 'Order ID;Zip;Price;Day\n1;01234;1,50;21.03.2024\n'), 'made', {
      create: true,
    });
    const { columns, cells } = await suite.test.run('SELECT order_id, zip, price, day FROM made');
    assert.deepEqual(
      columns.map(({ origin }) => origin.cqlType),
      ['int', 'text', 'decimal', 'date'],
    );
    assert.deepEqual(cells, [['1', '"01234"', '1.50', '"2024-03-21"']]);
  });

  it("copies to another keyspace with user types, order, static rows and each cell's times", async () => {
    await suite.db.cql(`DROP KEYSPACE IF EXISTS ${KEYSPACE}_2`);
    await suite.db.cql(
      `CREATE KEYSPACE ${KEYSPACE}_2 WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`,
    );
    await suite.db.cql('INSERT INTO events (id, at, p) VALUES (1, 1, {x: 2}) USING TIMESTAMP 111');
    await suite.db.cql("INSERT INTO events (id, at, s) VALUES (1, 1, 'a') USING TIMESTAMP 222 AND TTL 5000");
    await suite.db.cql("INSERT INTO events (id, at, s) VALUES (1, 2, 'b') USING TIMESTAMP 5");
    await suite.db.cql("INSERT INTO events (id, owner) VALUES (2, 'o') USING TIMESTAMP 333");
    const into = { keyspace: `${KEYSPACE}_2`, table: 'events' };
    const toSession = { id: 'other', connection: testConnection() };
    await suite.copy('events', '', { into, toSession, create: true, keepTtl: true, keepWriteTime: true });
    const read = (keyspace) =>
      suite.db.cql(
        `SELECT id, at, owner, p, s, writetime(p), writetime(s), writetime(owner), ttl(p) FROM ${keyspace}.events`,
      );
    assert.deepEqual(await read(into.keyspace), await read(KEYSPACE));
    const [[ttl]] = await suite.db.cql(`SELECT ttl(s) FROM ${into.keyspace}.events WHERE id = 1 AND at = 1`);
    assert.ok(ttl > 4800 && ttl <= 5000, `TTL ${ttl}`);
  });

  /** Kills the command once the server has stopped taking its writes, and gives a function that resumes it. */
  async function killedPartWay(args: string[], work: (resume: () => ReturnType<typeof runCli>) => Promise<void>) {
    let [rows, stalls] = [0, true];
    const intercept = ({ kind, statements }) =>
      stalls && kind === 'write' && (rows += statements.length) > 700 ? overloaded(50) : undefined;
    await throughProxy({ intercept }, async ({ connection }) => {
      const all = [...args, '--connection', `cassandra://127.0.0.1:${connection.port}`];
      const { child, done } = startNode([built('cli'), ...all]);
      await until(() => rows > 700, 'the writes stall');
      child.kill('SIGKILL');
      await done;
      stalls = false;
      await work(() => runCli([...all, '--resume']));
    });
    assert.deepEqual(readdirSync(suite.file('state/checkpoints')), []);
  }

  it('resumes an import after SIGKILL, but not from a changed file', async () => {
    const text = `id,s,n\n${range(3000)
      .map((index) => `${index % 2000},r,${index % 100 === 7 ? 'bad' : index}\n`)
      .join('')}`;
    const file = suite.file('long.csv', text);
    await killedPartWay(['import', file, `${KEYSPACE}.u`], async (resume) => {
      suite.file('long.csv', text.replace(',r,', ',q,'));
      assert.match((await resume()).stderr, /The source has changed/);
      suite.file('long.csv', text);
      const { status, stdout } = await resume();
      assert.match(stdout, /Imported 2,970 rows .* Resumed after \d+ rows. Rejected 30 rows/);
      assert.equal(status, 1);
    });
    const expected = range(2000).flatMap((id) => (id % 100 === 7 ? [] : [[id, 'r', id < 1000 ? id + 2000 : id]]));
    assert.deepEqual(await between('u', 0, 9999), expected);
    assert.equal(readFileSync(suite.file('long.rejects.csv'), 'utf8').trim().split('\n').length, 31);
  });

  it('resumes a copy after SIGKILL, but not from a changed table', async () => {
    const rows = range(2000).map((id) => [id, 'c', id]);
    await suite.db.write('u', ['id', 's', 'n'], rows);
    await killedPartWay(['copy', `${KEYSPACE}.u`, `${KEYSPACE}.w`], async (resume) => {
      await suite.db.cql("UPDATE u SET s = 'changed' WHERE id = 3");
      assert.match((await resume()).stderr, /The source has changed/);
      await suite.db.cql("UPDATE u SET s = 'c' WHERE id = 3");
      assert.match((await resume()).stdout, /Copied 2,000 rows/);
    });
    assert.deepEqual(await between('w', 0, 9999), rows);
  });

  it('exports all of a result that has shown only its first rows', async () => {
    await suite.db.write(
      't',
      ['id'],
      range(5001).map((index) => [10_000 + index]),
    );
    const { engine, session } = suite.test;
    const text = 'SELECT id FROM t WHERE id >= 10000';
    const { resultId, complete } = await engine.request('statement/run', {
      session,
      text,
      dialect: 'sql',
      firstRows: 10,
    });
    assert.equal(complete, false);
    await suite.export('', 'held.csv', { from: { kind: 'result', resultId } });
    assert.equal(new Set(readFileSync(suite.file('held.csv'), 'utf8').trim().split('\n')).size, 5002);
  });

  it('runs no statement that writes as the source of an export', async () => {
    const from = { kind: 'query', dialect: 'sql', text: 'TRUNCATE TABLE t' };
    await assert.rejects(suite.export('', 'none.csv', { from }), /Only a table or a query/);
    assert.equal(existsSync(suite.file('none.csv')), false);
  });
});
