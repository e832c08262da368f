import assert from 'node:assert/strict';
import { newContext, openKeyspace, range } from '../../support/cassandra-source';

describe('writes to a Cassandra source', function () {
  this.timeout(120_000);
  let db;
  before(async () => {
    db = openKeyspace('source_write');
    await db.create(
      'TABLE flat (id text PRIMARY KEY, a int, b int, l list<int>)',
      'TABLE wide (p int, c int, s int static, v int, PRIMARY KEY (p, c))',
      'TABLE loose (p int, c decimal, v int, PRIMARY KEY (p, c))',
      'TABLE hits (id int PRIMARY KEY, n counter, m counter)',
    );
  });
  after(() => db.close());
  const flat = async (id, columns = 'a, b') => (await db.cql(`SELECT ${columns} FROM flat WHERE id = '${id}'`))[0];

  it('erases with a null, unless nulls are ignored', async () => {
    await db.write('flat', ['id', 'a', 'b'], [['nulls', 1, 2]]);
    await db.write('flat', ['id', 'a', 'b'], [['nulls', null, 3]], newContext({ ignoreNulls: 'true' }));
    assert.deepEqual(await flat('nulls'), [1, 3]);
    await db.write('flat', ['a', 'id'], [[null, 'nulls']]);
    assert.deepEqual(await flat('nulls'), [null, 3]);
  });

  for (const [when, settings, id] of [
    ['now', {}, 1],
    ['at a fixed time', { writetime: '1000' }, 2],
  ]) {
    it(`lets the later of two rows win, written ${when}`, async () => {
      // Values fall, since the server would break a tie in favour of the greater.
      const falling = range(300).reverse();
      const context = newContext(settings);
      await db.write(
        'flat',
        ['id', 'a', 'l'],
        falling.map((n) => [`${id}`, n, [n]]),
        context,
      );
      assert.deepEqual(await flat(id, 'a, l'), [0, [0]]);
      assert.equal(context.stats.rowsWritten, 300);
      await db.write(
        'wide',
        ['p', 'c', 's', 'v'],
        falling.map((n) => [id, n % 2, n, n]),
        newContext(settings),
      );
      assert.deepEqual((await db.cql(`SELECT c, s, v FROM wide WHERE p = ${id}`)).join(' '), '0,0,0 1,0,1');
      await db.write(
        'loose',
        ['p', 'c', 'v'],
        [
          [id, '1.0', 3],
          [id, '1.00', 2],
          [id, '1', 1],
        ],
        newContext(settings),
      );
      assert.deepEqual(await db.cql(`SELECT v FROM loose WHERE p = ${id}`), [[1]]);
    });
  }

  it('sets a TTL and a write time', async () => {
    await db.write('flat', ['id', 'a'], [['timed', 1]], newContext({ ttl: '9000', writetime: '9007199254740993' }));
    const [ttl, writeTime] = await flat('timed', 'ttl(a), writetime(a)');
    assert.ok(ttl > 8000 && ttl <= 9000);
    assert.equal(writeTime, 9007199254740993n);
  });

  it('skips rows that exist when asked to', async () => {
    await db.write('flat', ['id', 'a'], [['old', 1]]);
    const context = newContext({ 'output.ifNotExists': 'true', ttl: '9000' });
    await db.write(
      'flat',
      ['id', 'a'],
      [
        ['old', 2],
        ['new', 2],
      ],
      context,
    );
    assert.deepEqual([await flat('old', 'a'), await flat('new', 'a'), context.stats.rowsWritten], [[1], [2], 1]);
  });

  it('adds to counters', async () => {
    await db.write(
      'hits',
      ['id', 'n', 'm'],
      range(100).map((n) => [1, 2n, n ? null : -5n]),
    );
    assert.deepEqual(await db.cql('SELECT n, m FROM hits'), [[200n, -5n]]);
    await assert.rejects(db.write('hits', ['id', 'n'], [[1, 1n]], newContext({ ttl: '5' })), { code: 'setting' });
  });

  it('updates without a row marker, and deletes rows and partitions', async () => {
    await db.write('flat', ['id', 'a'], [['marker', null]], newContext(), 'update');
    assert.equal(await flat('marker'), undefined);
    await db.write(
      'wide',
      ['p', 'c', 'v'],
      range(4).map((c) => [10 + (c % 2), c, c]),
    );
    await db.write('wide', ['p', 'c', 's'], [[10, 0, 7]], newContext(), 'update');
    await db.write('wide', ['p', 'c'], [[10, 0]], newContext(), 'delete');
    await db.write('wide', ['p'], [[11]], newContext(), 'delete');
    assert.deepEqual(await db.cql('SELECT p, c, s FROM wide WHERE p IN (10, 11)'), [[10, 2, 7]]);
  });

  it('writes and deletes a partition that has only static values', async () => {
    await db.write('wide', ['p', 'c', 's', 'v'], [[20, null, 5, null]]);
    assert.deepEqual(await db.cql('SELECT c, s FROM wide WHERE p = 20'), [[null, 5]]);
    await db.write('wide', ['p', 'c'], [[20, null]], newContext(), 'delete');
    assert.deepEqual(await db.cql('SELECT c, s FROM wide WHERE p = 20'), []);
  });

  it('checks the rows at hand before it sends any', async () => {
    const faults = [
      [[null, 1], /partition key \(id\) cannot be null/],
      [['', 1], /cannot be empty/],
      [['x'.repeat(70_000), 1], /longer than 65535 bytes/],
      [['big', 2 ** 31], /^Column a: /],
    ];
    for (const [row, message] of faults) {
      await assert.rejects(db.write('flat', ['id', 'a'], [['unsent', 1], row]), { code: 'value', message });
    }
    assert.equal(await flat('unsent'), undefined);
    await assert.rejects(db.write('wide', ['p', 'c', 'v'], [[1, null, 1]]), { message: /column c cannot be null/ });
    await assert.rejects(db.write('wide', ['p', 'v'], [[1, 1]]), { message: /needs its key\. Add c/ });
  });

  it('counts exactly the rows that a failed write has stored', async () => {
    await db.source.truncate(await db.tableOf('flat'), newContext());
    const context = newContext();
    await assert.rejects(
      db.write(
        'flat',
        ['id'],
        range(15_000).map((n) => [n === 12_000 ? null : `${n}`]),
        context,
      ),
    );
    assert.ok(context.stats.rowsWritten > 0);
    assert.deepEqual(await db.cql('SELECT count(*) FROM flat'), [[BigInt(context.stats.rowsWritten)]]);
  });
});
