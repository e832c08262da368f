import assert from 'node:assert/strict';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';
import { openSparkSession } from './support';

const COLUMNS = `id int PRIMARY KEY, n int, big bigint, f float, d decimal, v varint, t time, at timestamp, day date, u uuid,
  b blob, s text, tags set<text>, scores map<text, int>, pair tuple<int, text>, home frozen<place>, ip inet`;

describe('values, on Spark', function () {
  this.timeout(180_000);
  let spark;
  let local;
  const stored = async (id, columns) =>
    (await local.run(`select ${columns} from on_spark.things where id = ${id}`)).cells[0];

  before(async () => {
    spark = openSparkSession();
    local = openTestSession(testConnection());
    await spark.run('select 1');
    await spark.run('DROP KEYSPACE IF EXISTS on_spark');
    await spark.run("CREATE KEYSPACE on_spark WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
    await spark.run('CREATE TYPE on_spark.place (city text, zip int)');
    await spark.run(`CREATE TABLE on_spark.things (${COLUMNS})`);
    await spark.run('USE On_Spark');
  });
  after(() => Promise.all([spark?.close(), local?.close()]));

  it('writes every literal as the local engine does', async () => {
    const columns = 'big, f, d, v, t, at, day, u, b, s, tags, scores, pair, home, ip';
    const values = `9223372036854775807, 11.33, 7.50, 12345678901234567890123, '01:02:03.000000004',
      '2024-02-29 10:00:00.123', '2024-02-29', 123e4567-e89b-12d3-a456-426614174000, 0x00ff, 'it''s \${x}', {'a', 'b'},
      {'k': 1}, (1, 'x'), {city: 'Oslo', zip: 1}, '10.0.0.1'`;
    // The connector cannot write a null tuple.
    const nulls = columns.replace(/\w+/g, (name) => (name === 'pair' ? "(2, 'y')" : 'null'));
    await spark.run(`insert into things (id, ${columns}) values (1, ${values}), (7, ${nulls})`);
    await local.run(`insert into on_spark.things (id, ${columns}) values (2, ${values})`);
    assert.deepEqual(await stored(1, columns), await stored(2, columns));
  });

  it('writes literals alone exactly', async () => {
    const columns = 'd, t, tags, scores, home';
    const values = (d) => `${d}, '01:02:03.000000004', {'a'}, {'k': 1}, {city: 'Oslo', zip: 1}`;
    const long = '0.1234567890123456789012345678901234567890123';
    await spark.run(`insert into things (id, ${columns}) values (8, ${values('7.5')}), (9, ${values(long)})`);
    assert.deepEqual(await stored(8, 'd, t, home'), ['7.5', '"01:02:03.000000004"', '{"city":"Oslo","zip":1}']);
    assert.deepEqual(await stored(9, 'd'), [long]);
  });

  it('copies rows by position', async () => {
    await spark.run(
      'insert into things select 3, at, b, big, d, day, f, home, ip, n, pair, s, scores, t, tags, u, v from things where id = 2',
    );
    const columns = 'at, b, big, day, f, home, ip, pair, s, scores, t, tags, u, v';
    assert.deepEqual(await stored(3, columns), await stored(2, columns));
  });

  it('refuses a value that does not fit, and a column that is missing', async () => {
    for (const source of ['values (4, 3000000000)', 'select 4, 3000000000', 'select 4, 2.5', "select 4, 'x'"])
      await assert.rejects(spark.run(`insert into things (id, n) ${source}`), { code: 'value' }, source);
    await assert.rejects(spark.run('insert into things values (4, 1)'), { code: 'analysis' });
    await assert.rejects(spark.run('insert into things (id, m) select 4, 1'), { code: 'analysis' });
    assert.equal(await stored(4, 'n'), undefined);
  });

  it('keeps a TTL to its own statement', async () => {
    await Promise.all([
      spark.run('insert into things (id, n) values (5, 1) using ttl 5000'),
      spark.run('with one as (select 1 as n) insert into things by name select n, 6 as id from one'),
    ]);
    assert.ok(Number(await stored(5, 'ttl(n)')) > 4000);
    assert.deepEqual(await stored(6, 'n, ttl(n)'), ['1', null]);
  });

  it('warns of the narrowed types that a query reads, through a view too', async () => {
    await spark.run('create temp view all_things as select * from things distribute by id');
    const warnings = async (columns) =>
      (await spark.run(`select ${columns} from all_things where id = 2`)).outcome.warnings;
    assert.deepEqual(await warnings('id, s'), []);
    assert.match(
      (await warnings('d, v, t')).join('\n'),
      /decimal in d of on_spark.things.*\n.*varint in v .*\n.*time in t /,
    );
    await assert.rejects(spark.run('insert into all_things (id) values (1)'), /temporary view/);
  });

  it('gives the very cells of the local engine', async () => {
    const query = `select -9223372036854775808L, -0.05, 12345678901234567890.123456789012345678, 1.1F, double('nan'), 1Y, 2S,
      '\\uFEFFé😀', X'00FF', true, null, date'0001-01-01', timestamp'9999-12-31 23:59:59.999999', timestamp_ntz'1969-12-31 23:59:59.5',
      interval '1-2' year to month, interval '1 02:03:04.5' day to second, array(1L, null), array(array('a'), null),
      map(1, date'2024-02-29', 2, null), named_struct('2', 'x', '1', 0.10, '__proto__', array(X'01')), cast(null as array<int>)`;
    const [there, here] = [await spark.run(query), await local.run(query)];
    assert.deepEqual(there.cells, here.cells);
    const types = ({ columns }) => columns.map(({ type }) => type);
    assert.deepEqual(types(there), types(here));
  });
});
