import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { testConnection } from '../../support/cassandra';
import { startProxy } from '../../support/proxy/proxy';
import { transferSuite } from '../../support/transfers';

const KEYSPACE = 'transfer_times';

describe('a copy that keeps times', function () {
  this.timeout(120_000);
  const suite = transferSuite(KEYSPACE, [
    ...['slow', 'gaps', 'gaps_copy'].map(
      (name) => `TABLE ${name} (id int, at int, owner text STATIC, s text, n int, tags set<int>, PRIMARY KEY (id, at))`,
    ),
  ]);
  afterEach(() => mock.restoreAll());

  it('lets each TTL run down from when its row was read', async () => {
    await suite.db.cql("INSERT INTO slow (id, at, s) VALUES (1, 1, 'long') USING TTL 100000");
    await suite.db.cql("INSERT INTO slow (id, at, s) VALUES (2, 1, 'short') USING TTL 5000");
    const proxy = await startProxy(testConnection());
    const toSession = { id: 'target', connection: proxy.connection, keyspace: KEYSPACE };
    // The clock is 10,000 s behind while the rows are read, and right again once their table is made.
    const [realNow, clock] = [Date.now, { behindMs: 10_000_000 }];
    mock.method(Date, 'now', () => realNow() - clock.behindMs);
    proxy.options.intercept = ({ cql }) => void (/^CREATE/.test(cql) && (clock.behindMs = 0));
    await suite.copy('slow', 'slow_copy', { toSession, create: true, keepTtl: true }).finally(() => proxy.close());
    const [[id, ttl], ...rest] = await suite.db.cql('SELECT id, ttl(s) FROM slow_copy');
    assert.deepEqual([id, rest], [1, []]);
    assert.ok(ttl > 89_000 && ttl <= 90_000, `TTL ${ttl}`);
  });

  it('erases what is null in the source, but nothing that was written later', async () => {
    const old =
      "INSERT INTO gaps_copy (id, at, owner, s, n, tags) VALUES (1, 1, 'old', 'old', 1, {1}) USING TIMESTAMP 100";
    const read = () => suite.rows('SELECT owner, s, n, size(tags) > 0 AND tags IS NOT NULL FROM gaps_copy');
    await suite.db.cql("INSERT INTO gaps (id, at, s) VALUES (1, 1, 'new') USING TIMESTAMP 200");
    await suite.db.cql(old);
    await suite.db.cql('UPDATE gaps_copy USING TIMESTAMP 300 SET n = 3 WHERE id = 1 AND at = 1');

    const settings = { 'spark.cassandra.output.ignoreNulls': 'true' };
    const session = { ...suite.test.session, id: 'ignoring', settings };
    await suite.copy('gaps', 'gaps_copy', { session, keepWriteTime: true });
    assert.deepEqual(await read(), [['old', 'new', 3, true]]);
    await suite.copy('gaps', 'gaps_copy', { keepWriteTime: true });
    assert.deepEqual(await read(), [[null, 'new', 3, false]]);
    await suite.copy('gaps', 'gaps_copy', { keepTtl: true });
    assert.deepEqual(await read(), [[null, 'new', null, false]]);
  });

  it('makes no table when the times cannot be kept in it', async () => {
    const more = { create: true, keepTtl: true, primaryKey: 'id' };
    await assert.rejects(suite.copy('gaps', 'rekeyed', more), /same key/);
    await assert.rejects(suite.db.cql('SELECT * FROM rekeyed'), /rekeyed/);
  });
});
