import assert from 'node:assert/strict';
import { splitStatements } from '../../src/language/statements';
import type { SchemaObject } from '../../src/protocol/schema';
import { testConnection } from '../support/cassandra';
import { openTestSession, type TestSession } from '../support/engine';

const SCHEMA = `
  DROP KEYSPACE IF EXISTS browsing;
  CREATE KEYSPACE browsing WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}
    AND durable_writes = false;
  CREATE TYPE browsing.zone (code int);
  CREATE TYPE browsing."Address" ("Street" text, zones list<frozen<zone>>);
  CREATE TABLE browsing."Odd" (
    a int, "B" text, "order" int, d date, s text STATIC, home frozen<"Address">, tags map<text, int>, note text,
    PRIMARY KEY ((a, "B"), "order", d)
  ) WITH CLUSTERING ORDER BY ("order" DESC, d ASC) AND comment = 'it''s odd' AND default_time_to_live = 6000;
  CREATE INDEX by_tag ON browsing."Odd" (keys(tags));
  CREATE CUSTOM INDEX by_note ON browsing."Odd" (note) USING 'sai' WITH OPTIONS = {'case_sensitive': 'false'};
  CREATE TABLE browsing.plain (k int, c int, v int, PRIMARY KEY (k, c));
  CREATE MATERIALIZED VIEW browsing.by_v AS SELECT * FROM browsing.plain
    WHERE v IS NOT NULL AND k IS NOT NULL AND c IS NOT NULL PRIMARY KEY (v, k, c);`;

describe('browsing a Cassandra', function () {
  this.timeout(180_000);
  let server: TestSession;
  const runCql = async (script: string) => {
    for (const { text } of splitStatements(script, 'cql')) await server.run(text, { dialect: 'cql' });
  };
  const ddl = (object: SchemaObject) => server.engine.request('schema/ddl', { session: server.session, object });
  const created = (script: string) => script.match(/^CREATE [A-Z ]+ [^\s(]+/gm);

  before(async () => {
    server = openTestSession(testConnection());
    await runCql(SCHEMA);
  });
  after(async () => {
    await runCql('DROP KEYSPACE browsing');
    await server.close();
  });

  it('writes DDL that makes the same keyspace again', async () => {
    const describe = async () => (await server.run('DESCRIBE KEYSPACE browsing', { dialect: 'cql' })).rows;
    const [original, script] = [await describe(), await ddl({ kind: 'keyspace', keyspace: 'browsing' })];
    await runCql(`DROP KEYSPACE browsing; ${script}`);
    assert.deepEqual(await describe(), original);
  });

  it("puts a table's types before it, and its indexes after it", async () => {
    assert.deepEqual(created(await ddl({ kind: 'table', keyspace: 'browsing', name: 'Odd' })), [
      'CREATE TYPE browsing.zone',
      'CREATE TYPE browsing."Address"',
      'CREATE TABLE browsing."Odd"',
      'CREATE CUSTOM INDEX by_note',
      'CREATE INDEX by_tag',
    ]);
    await assert.rejects(
      ddl({ kind: 'type', keyspace: 'browsing', name: 'none' }),
      /type browsing.none does not exist/,
    );
  });

  it('lists every table at once', async () => {
    const tables = await server.engine.request('schema/allTables', { session: server.session });
    assert.deepEqual(
      tables.filter(({ keyspace }) => keyspace === 'browsing').map(({ name, kind }) => `${kind} ${name}`),
      ['table Odd', 'materializedView by_v', 'table plain'],
    );
  });

  it('expects a refusal of CQL where the server gives one', async () => {
    const queries = [
      'plain WHERE v = 1',
      'plain WHERE c = 1',
      'plain WHERE k = 1 AND c > 1',
      'plain WHERE k = 1 AND v = 1',
      'plain WHERE k > 1',
      'plain WHERE token(k) > 1',
      'plain ORDER BY c',
      'plain WHERE k = 1 ORDER BY c DESC',
      'plain GROUP BY k',
      'plain GROUP BY v',
      '"Odd" WHERE a = 1',
      `"Odd" WHERE tags CONTAINS KEY 'a'`,
    ];
    for (const query of queries) {
      const statement = { text: `SELECT * FROM browsing.${query}`, dialect: 'cql' } as const;
      const [found] = await server.engine.request('schema/check', { session: server.session, statements: [statement] });
      const refused = await server.run(statement.text, statement).then(
        () => false,
        (error) => error.code === 'refused',
      );
      assert.equal(found[0]?.kind === 'refusal', refused, query);
    }
  });

  it('counts what CQL would change in several partitions', async () => {
    await server.run('INSERT INTO browsing.plain (k, c, v) SELECT id % 3, id, 0 FROM range(9)');
    const impact = (text: string) =>
      server.engine.request('schema/impact', { session: server.session, text, dialect: 'cql' });
    const tables = ['browsing.plain'];
    assert.equal(await impact('DELETE FROM browsing.plain WHERE k IN (1) AND c IN (1, 4)'), null);
    assert.deepEqual(await impact('DELETE FROM browsing.plain WHERE k IN (0, 1)'), {
      action: 'delete',
      tables,
      rows: 6,
    });
    const batch = `BEGIN BATCH DELETE FROM browsing.plain WHERE k = 0;
      UPDATE browsing.plain USING TTL 5 SET v = 1 WHERE k = 1 AND c = 1; APPLY BATCH`;
    assert.deepEqual(await impact(batch), { action: 'change', tables, rows: 4 });
  });
});
