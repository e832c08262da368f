import assert from 'node:assert/strict';
import type { Arrangement, FilterOperator, RowChange } from '../../../../src/protocol/result-requests';
import { openTestSession, type TestSession } from '../../../support/engine';

describe('A held result', function () {
  this.timeout(60_000);
  let test: TestSession;
  before(() => void (test = openTestSession({ kind: 'sample' })));
  after(() => test.close());

  async function hold(text: string, firstRows?: number) {
    const outcome = await test.engine.request('statement/run', {
      session: test.session,
      text,
      dialect: 'sql',
      firstRows,
    });
    const everything = {
      firstRow: 0,
      lastRow: outcome.rowCount - 1,
      firstColumn: 0,
      lastColumn: outcome.columns.length - 1,
    };
    return { ...outcome, resultId: outcome.resultId!, everything };
  }
  const shown = async (resultId: string) =>
    (await test.engine.request('result/rows', { resultId, offset: 0, count: 5000, format: 'display' })).rows;
  async function arranged(resultId: string, arrangement: Partial<Arrangement>) {
    return shown(
      (await test.engine.request('result/arrange', { resultId, sort: [], filters: [], ...arrangement })).resultId,
    );
  }
  const column = (...values: string[]) => `SELECT * FROM VALUES ${values.map((value) => `(${value})`).join(', ')}`;
  const filtered = async (sql: string, operator: FilterOperator, text = '') =>
    (await arranged((await hold(sql)).resultId, { filters: [{ column: 0, operator, text }] })).map(([cell]) => cell);

  for (const table of ['customers', 'orders', 'products']) {
    it(`sorts each column of ${table} as ORDER BY does`, async () => {
      const { resultId, columns } = await hold(`SELECT * FROM shop.${table}`);
      for (const [place, { name, type }] of columns.entries()) {
        const descending = place % 2 === 0;
        const sorted = await arranged(resultId, { sort: [{ column: place, descending }] });
        const actual = sorted.map((row) => [row[place]]);
        const key = type.startsWith('map') ? `map_entries(${name})` : name;
        const expected = await hold(`SELECT ${name} FROM shop.${table} ORDER BY ${key} ${descending ? 'DESC' : ''}`);
        assert.deepEqual(actual, await shown(expected.resultId), name);
      }
    });
  }

  it('sorts by several keys, and keeps the order of ties', async () => {
    const { resultId } = await hold('SELECT id % 2, id % 3, id FROM range(12)');
    const sort = [
      { column: 0, descending: true },
      { column: 1, descending: false },
    ];
    assert.equal((await arranged(resultId, { sort })).map((row) => row[2]).join(), '3,9,1,7,5,11,0,6,4,10,2,8');
  });

  it('reads the rest before it sorts, but not for a filter that is wrong', async () => {
    const { resultId, complete } = await hold('SELECT hour FROM shop.readings', 1);
    assert.equal(complete, false);
    await assert.rejects(
      arranged(resultId, { filters: [{ column: 0, operator: '>', text: 'noon' }] }),
      /hour: .*'noon'/,
    );
    assert.equal(
      (await test.engine.request('result/rows', { resultId, offset: 0, count: 0, format: 'json' })).complete,
      false,
    );
    assert.equal((await arranged(resultId, { filters: [{ column: 0, operator: '=', text: '23' }] })).length, 42);
  });

  it('filters by the value of each type', async () => {
    const big = column('9007199254740992', '9007199254740993', '-5', 'NULL');
    assert.deepEqual(await filtered(big, '>', '9007199254740992.5'), ['9007199254740993']);
    assert.deepEqual(await filtered(big, '!=', '9007199254740993'), ['9007199254740992', '-5', null]);
    assert.deepEqual(await filtered(big, '<', '1e-60'), ['-5']);
    assert.deepEqual(await filtered(big, 'null'), [null]);
    assert.deepEqual(await filtered(column('0.25', '0.75'), '<=', '0.250'), ['0.25']);
    assert.deepEqual(await filtered(column('0.25', '0.75'), '>', `0.25${'0'.repeat(50)}1`), ['0.75']);
    assert.deepEqual(await filtered(column('11.33F', '2F'), '=', '11.33'), ['11.33']);
    assert.deepEqual(await filtered('SELECT price FROM shop.products', '=', '7.5'), ['7.50']);
    const instants = column("TIMESTAMP '2024-03-01 10:00:00.000001'", "TIMESTAMP '2024-03-01 10:00:00'");
    assert.deepEqual(await filtered(instants, '>=', '2024-03-01T11:00:00.000001+01:00'), [
      '2024-03-01T10:00:00.000001Z',
    ]);
    assert.deepEqual(await filtered(column('array(1, 2)', 'array(3)'), '=', '[3]'), ['[3]']);
    await assert.rejects(filtered(column('array(1)'), '<', '[3]'), /does not suit/);
    await assert.rejects(filtered(big, '=', 'null'), /is null/);
  });

  it('looks for text as text, in what is shown', async () => {
    const texts = column("'100% Ärger'", `"it's"`, "'x'", 'NULL');
    assert.deepEqual(await filtered(texts, 'contains', '% är'), ['100% Ärger']);
    assert.deepEqual(await filtered(texts, 'contains', "'"), ["it's"]);
    assert.deepEqual(await filtered(texts, 'lacks', 'X'), ['100% Ärger', "it's", null]);
    assert.deepEqual(await filtered(column("DATE '2024-03-01'", "DATE '2024-04-03'"), 'contains', '-03-'), [
      '2024-03-01',
    ]);
    assert.deepEqual(await filtered(column("map('a', 1)", "map('b', 2)"), 'contains', "'b': 2"), ["{'b': 2}"]);
  });

  it('counts and sums a block exactly', async () => {
    const summary = async (sql: string, block = {}) => {
      const { resultId, everything } = await hold(sql);
      return test.engine.request('result/summarize', { resultId, block: { ...everything, ...block } });
    };
    const mixed = column("9223372036854775807, 0.1D, 'a'", '9223372036854775807, 0.2D, NULL', "NULL, 1E10, 'c'");
    assert.deepEqual(await summary(mixed), { cells: 9, nulls: 2, sum: '18446744083709551614.3' });
    assert.deepEqual(await summary(mixed, { lastRow: 1, firstColumn: 1 }), { cells: 4, nulls: 1, sum: '0.3' });
    assert.equal((await summary(mixed, { firstColumn: 2 })).sum, undefined);
    assert.equal((await summary(column("double('Infinity')", '1D'))).sum, 'Infinity');
    assert.equal((await summary(column("double('Infinity')", "double('-Infinity')"))).sum, 'NaN');
    assert.equal((await summary('SELECT id * 0.5 FROM range(50001)', { firstRow: 1 })).sum, '625012500.0');
    await assert.rejects(summary(mixed, { lastRow: 3 }), /outside the result/);
  });

  it('writes rows as INSERTs, with their key and their stored types', async () => {
    const inserts = async (sql: string, block = {}) => {
      const { resultId, everything } = await hold(sql);
      return test.engine.request('result/inserts', {
        session: test.session,
        resultId,
        block: { ...everything, ...block },
      });
    };
    assert.match(
      await inserts('SELECT id, name AS shop, tags FROM shop.customers WHERE name LIKE "The Owl%"', { firstColumn: 1 }),
      /^INSERT INTO shop\.customers \(id, name, tags\) VALUES \(\d+, 'The Owl''s Shelf', \{.*\}\);\n$/,
    );
    assert.equal(
      await inserts("SELECT array(DATE '2024-03-01') AS `My Days`, NULL AS n"),
      `INSERT INTO table_name ("My Days", n) VALUES (['2024-03-01'], null);\n`,
    );
  });

  describe('edited', () => {
    const edits = (...changes: RowChange[]) => ({
      session: test.session,
      keyspace: 'shop',
      table: 'products',
      columns: ['sku', 'price', 'attributes', 'stock', null],
      changes,
    });

    it('names each fault, and then writes nothing', async () => {
      const request = edits(
        { kind: 'update', cells: { 0: 'INK-01', 1: '1.00' } },
        { kind: 'update', cells: { 0: 'PEN-01', 1: 'dear', 3: '1.5' } },
        { kind: 'insert', cells: { 1: '2' } },
        { kind: 'insert', cells: { 0: '' } },
        { kind: 'insert', cells: { 0: 'INK-01' } },
      );
      const [good, mistyped, keyless, empty, repeated] = await test.engine.request('result/checkEdits', request);
      assert.deepEqual(good, { cql: "UPDATE shop.products SET price = 1.00 WHERE sku = 'INK-01';" });
      assert.deepEqual(Object.keys(mistyped!.cellFaults!), ['1', '3']);
      assert.match(keyless!.fault!, /needs a value for sku/);
      assert.match(empty!.fault!, /cannot be empty/);
      assert.match(repeated!.fault!, /earlier change/);
      await assert.rejects(test.engine.request('result/applyEdits', request), /Change 2: price[^]*Nothing was written/);
      assert.deepEqual((await test.run("SELECT price FROM shop.products WHERE sku = 'INK-01'")).cells, [['7.50']]);
    });

    it('writes the changed cells alone, and empties the cache', async () => {
      await test.run('CACHE TABLE shop.products');
      await test.run('SET spark.cassandra.output.ignoreNulls=true');
      const request = edits(
        { kind: 'update', cells: { 0: 'INK-01', 2: '{"why?": "it\'s"}', 3: null } },
        { kind: 'delete', cells: { 0: 'PEN-01' } },
        { kind: 'insert', cells: { 0: 'A?', 1: '0.10' } },
      );
      assert.deepEqual(
        (await test.engine.request('result/checkEdits', request)).map(({ cql }) => cql),
        [
          "UPDATE shop.products SET attributes = {'why?': 'it''s'}, stock = null WHERE sku = 'INK-01';",
          "DELETE FROM shop.products WHERE sku = 'PEN-01';",
          "INSERT INTO shop.products (sku, price) VALUES ('A?', 0.10);",
        ],
      );
      assert.deepEqual((await test.engine.request('result/applyEdits', request)).failures, [null, null, null]);
      const { rows } = await test.run(
        "SELECT sku, price, attributes, stock FROM shop.products WHERE sku IN ('A?', 'INK-01', 'PEN-01') ORDER BY sku",
      );
      assert.deepEqual(rows, [
        ['A?', 0.1, {}, null],
        ['INK-01', 7.5, { 'why?': "it's" }, null],
      ]);
    });
  });
});
