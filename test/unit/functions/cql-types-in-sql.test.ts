import assert from 'node:assert/strict';
import { openTestSession, type TestSession } from '../../support/engine';

const HUGE = `cast('${'9'.repeat(45)}' AS varint)`;
const EARLIER = 'ffffffff-0000-11ee-8000-000000000000';
const LATER = '00000000-0001-11ee-8000-000000000000';

describe('operators and functions', function () {
  this.timeout(20_000);
  let session: TestSession;
  before(() => (session = openTestSession({ kind: 'sample' })));
  after(() => session.close());

  const answers = async (query: string, expected: string) =>
    assert.equal(
      (await session.run(`SELECT ${query}`)).cells.map((row) => row.map((cell) => cell ?? 'null').join(' ')).join('\n'),
      expected,
    );
  const refuses = (query: string, message: RegExp) => assert.rejects(session.run(`SELECT ${query}`), message);

  describe('on decimal and varint', () => {
    const ink = "FROM shop.products WHERE sku = 'INK-01'";

    it('keep every digit', async () => {
      await answers(`${HUGE} + 1, ${HUGE} % 7, ${HUGE} > ${HUGE} - 1`, `1${'0'.repeat(45)} 5 true`);
      await answers(
        `price * 3, price + 0.001, -price, abs(-price), price / 4, price div 2 ${ink}`,
        '22.50 7.501 -7.50 7.50 1.875 3',
      );
    });

    it('give a double only with a float or a double', () =>
      answers(
        `typeof(price * 2), typeof(price * 2F), typeof(${HUGE} * 2), typeof(${HUGE} / 2) ${ink}`,
        '"decimal" "double" "varint" "decimal"',
      ));

    it('compare by value, with text too', () =>
      answers(
        `price = 7.5, price = '7.500', price IN (1, '7.5'), price < 7.5000000000000000000000001, price = 'x' ${ink}`,
        'true true true true null',
      ));

    it('round, and choose without changing the spelling', () =>
      answers(
        `round(price), bround(price), floor(-price), ceil(price, -1), round(price / 7, 3), greatest(price, 7), coalesce(price, 0.001) ${ink}`,
        '8 8 -8 10 1.071 7.50 7.50',
      ));

    it('do not wrap around in a cast', async () => {
      await refuses(`cast(${HUGE} AS bigint)`, /outside the range of bigint/);
      await answers(`try_cast(${HUGE} AS bigint), cast(${HUGE} AS double)`, 'null 1e+45');
    });
  });

  describe('on a CQL timestamp', () => {
    const orders = 'FROM shop.orders WHERE customer_id = 99';
    before(() =>
      session.run(
        "INSERT INTO shop.orders (customer_id, placed_at) VALUES (99, '2024-01-01 00:00:00.001'), (99, '+200000000-01-01 00:00:00')",
      ),
    );

    it('compare and cast to text over its whole range', () =>
      answers(
        `string(placed_at) AS text, placed_at > timestamp'2024-01-01 00:00:00.0005', placed_at = '2024-01-01 00:00:00.0015',
          placed_at >= '+200000000-01-01', placed_at > date'2024-01-02' ${orders} ORDER BY placed_at`,
        '"2024-01-01 00:00:00.001" true false false false\n"+200000000-01-01 00:00:00" true false true true',
      ));

    it('name a value that is too far off to compute with', async () => {
      await refuses(`hour(placed_at) ${orders}`, /\+200000000-01-01.* is outside the range/);
      await answers(`hour(try_cast(placed_at AS timestamp)) ${orders} ORDER BY placed_at`, '0\nnull');
    });
  });

  describe('on uuid, inet, duration and time', () => {
    it('read a string as the type, and match nothing if it is none', async () => {
      const id = `cast('${EARLIER}' AS uuid)`;
      await answers(
        `${id} = upper('${EARLIER}'), ${id} <> 'x', ${id} NOT IN ('x'), ${id} IN ('x', upper('${EARLIER}'))`,
        'true true true true',
      );
      await answers(
        "cast('::1' AS inet) = a, cast('90m' AS duration) = b FROM VALUES ('0:0:0:0:0:0:0:1', '1h30m'), ('x', 'x') t(a, b)",
        'true true\nfalse false',
      );
    });

    it('order timeuuids by their time', () =>
      answers(
        `t < '${LATER}', t < ${LATER}, string(t) < '${LATER}', greatest(t, cast('${LATER}' AS timeuuid)),
          t < 'ffffffff-0000-11ee-7f00-000000000000' FROM VALUES (cast('${EARLIER}' AS timeuuid)) v(t)`,
        `true true false "${LATER}" true`,
      ));

    it('take time as a time of day', () =>
      answers(
        "t > '9:30', string(t), hour(t), second(t), bigint(t) FROM VALUES (cast('10:00:01.5' AS time)) v(t)",
        'true "10:00:01.500000000" 10 1 36001500000000',
      ));
  });

  describe('where Spark would wrap around or give null', () => {
    for (const expression of [
      'i + 1',
      '-i - 2',
      'i * 2',
      'abs(-i - 1)',
      'round(i, -1)',
      'd * 10',
      'd + d',
      'd / 0.1',
      'd div 1',
    ]) {
      it(`refuse ${expression}`, () =>
        refuses(`${expression} FROM VALUES (2147483647, ${'9'.repeat(38)}BD) t(i, d)`, /overflow/i));
    }
  });

  it('refuse what they cannot do as Spark does', async () => {
    await refuses("cast(x'ff' AS string)", /0xff .*not UTF-8/);
    await refuses("to_timestamp('10 IST', 'HH z')", /IST is not supported/);
    await refuses("to_timestamp('10 Japan Standard Time', 'HH zzzz')", /zzzz/);
    await refuses('cast(9223372036854775807 AS timestamp)', /outside the range/);
  });
});
