import fc from 'fast-check';

/** For each type: CQL literals to store, and SQL constants to compare with, many of them just off a stored value. */
const DOMAINS = {
  int: {
    stored: ['-2', '0', '1', '7', '2147483647'],
    sought: ['-2', '0', '7', '7.0', '0.5', '-1.5', '5000000000', "'7'", '7L', '1e0', '2147483647'],
  },
  tinyint: { stored: ['-128', '0', '5', '127'], sought: ['-128', '5', '127', '128', '-129', '4.5', '5Y'] },
  bigint: {
    stored: ['-1', '3', '9007199254740992', '9007199254740993'],
    sought: ['-1', '3', '9007199254740993', '9007199254740992D', '2.5', '99999999999999999999'],
  },
  varint: {
    stored: ['-300', '0', '128', `1${'0'.repeat(45)}`],
    sought: ['-300', '128', '127.5', '0', `1${'0'.repeat(45)}`, '128D'],
  },
  decimal: {
    stored: ['-1.5', '7.5', '7.50', '100', '0.001'],
    sought: ['7.5', '7.500', '100', '100.0', '-1.5', '0', '7.5D'],
  },
  float: {
    stored: ['-1.5', '-0.0', '0.0', '11.33', 'NaN', 'Infinity'],
    sought: ['11.33', '11.33F', '0', '-1.5', '0.0F', "float('NaN')", '1e300', '-1e-60'],
  },
  double: {
    stored: ['-2.25', '-0.0', '0.0', '0.1', 'NaN'],
    sought: ['0.1', '0.1F', '0', '-2.25', '-0.0D', "double('NaN')"],
  },
  text: { stored: ["'a'", "'B'", "'é'", "'😀'", "'ｚ'"], sought: ["'a'", "'b'", "'B'", "''", "'😀'", "'ｚ'", "'é'"] },
  ascii: { stored: ["'a'", "'b'", "'10'"], sought: ["'a'", "'é'", "''", "'10'", '10'] },
  boolean: { stored: ['true', 'false'], sought: ['true', 'false', "'true'"] },
  blob: { stored: ['0x00', '0x7f', '0x80', '0xff00'], sought: ['0x00', '0x80', "X'FF'", '0xff00'] },
  date: {
    stored: ["'1969-12-31'", "'2024-02-29'", "'2024-03-01'"],
    sought: [
      "'2024-02-29'",
      "date '1969-12-31'",
      "timestamp '2024-02-29 12:00:00'",
      "timestamp '2024-03-01'",
      "'nope'",
    ],
  },
  timestamp: {
    stored: ['-1', '0', "'2024-03-01T00:00:00Z'", "'2024-03-01T00:00:00.001Z'"],
    sought: [
      "'2024-03-01'",
      "date '2024-03-01'",
      "timestamp '2024-03-01 00:00:00.0005'",
      "timestamp '1969-12-31 23:59:59.9995'",
      "'1970-01-01 00:00:00'",
    ],
  },
  time: {
    stored: ["'00:00:00'", "'09:30:00.000000001'", "'23:59:59'"],
    sought: ["'09:30:00'", "'09:30:00.000000001'", "'23:59:59'"],
  },
  uuid: {
    stored: [
      '00000000-0000-4000-8000-000000000001',
      'ffffffff-0000-1000-8000-000000000000',
      '7fffffff-0000-4000-8000-00000000000a',
    ],
    sought: [
      '00000000-0000-4000-8000-000000000001',
      "'7FFFFFFF-0000-4000-8000-00000000000A'",
      "'ffffffff-0000-1000-8000-000000000000'",
      "'nope'",
    ],
  },
  timeuuid: {
    stored: [
      'ffffffff-0000-1000-8000-000000000000',
      '00000000-0001-1000-8000-000000000000',
      '00000000-0001-1000-80ff-000000000000',
      '00000000-0001-1000-807f-000000000000',
    ],
    sought: [
      'ffffffff-0000-1000-8000-000000000000',
      '00000000-0001-1000-8000-000000000000',
      '00000000-0001-1000-80ff-000000000000',
    ],
  },
  inet: {
    stored: ["'10.0.0.1'", "'9.0.0.1'", "'::1'"],
    sought: ["'10.0.0.1'", "'::1'", "'0:0:0:0:0:0:0:1'", "'9.0.0.1'"],
  },
};

/** Seeded choices. */
export class Dice {
  private readonly numbers: number[];
  private at = 0;

  constructor(seed: number) {
    this.numbers = fc.sample(fc.noBias(fc.nat(1_000_003)), { seed, numRuns: 50_000 });
  }

  below(bound: number) {
    return this.numbers[this.at++ % this.numbers.length] % bound;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  some<T>(fewest: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, (_, index) => make(index));
  }
}

/** A table with random key types, order, indexes and rows, and the CQL that makes it. */
export function randomTable(dice: Dice, name: string) {
  const column = (prefix: string) => (index: number) => ({
    name: `${prefix}${index}`,
    type: dice.pick(Object.keys(DOMAINS)),
  });
  const partition = dice.some(1, 2, column('p'));
  const clustering = dice.some(0, 3, column('c'));
  const statics = clustering.length > 0 ? dice.some(0, 1, column('s')) : [];
  const regular = dice.some(2, 3, column('r'));
  const columns = [...partition, ...clustering, ...statics, ...regular];
  const names = (list) => list.map((item) => item.name).join(', ');
  const order = clustering.map((item) => `${item.name} ${dice.pick(['ASC', 'DESC'])}`).join(', ');
  const definitions = columns
    .map((item) => `${item.name} ${item.type}${statics.includes(item) ? ' STATIC' : ''}`)
    .join(', ');
  const indexable = regular.filter((item) => item.type !== 'blob' && dice.below(2));
  const inserts = dice.some(60, 80, () => {
    const staticOnly = statics.length > 0 && dice.below(12) === 0;
    const given = staticOnly
      ? [...partition, ...statics]
      : [...partition, ...clustering, ...[...statics, ...regular].filter(() => dice.below(4))];
    return `INSERT INTO ${name} (${names(given)}) VALUES (${given.map((item) => dice.pick(DOMAINS[item.type].stored)).join(', ')})`;
  });
  const create = `CREATE TABLE ${name} (${definitions}, PRIMARY KEY ((${names(partition)})${clustering.map((item) => `, ${item.name}`).join('')}))`;
  const statements = [
    order ? `${create} WITH CLUSTERING ORDER BY (${order})` : create,
    ...indexable.map((item) => `CREATE INDEX ON ${name} (${item.name})${dice.pick(['', " USING 'sai'"])}`),
    ...inserts,
  ];
  return { name, partition, clustering, columns, statements };
}

/** A table that is too long to be read whole as a sample, with a plain column of each type, and the CQL that makes it. */
export function longTable(dice: Dice, name: string) {
  const columns = Object.keys(DOMAINS).map((type) => ({ name: `a_${type}`, type }));
  const cells = () => columns.map(({ type }) => (dice.below(5) ? dice.pick(DOMAINS[type].stored) : 'null')).join(', ');
  const insert = (partition: number) => (row: number) =>
    `INSERT INTO ${name} (p, id, ${columns.map((column) => column.name).join(', ')}) VALUES (${partition}, ${partition * 50 + row}, ${cells()});`;
  const definitions = columns.map((column) => `${column.name} ${column.type}`).join(', ');
  const statements = [
    `CREATE TABLE ${name} (p int, id int, ${definitions}, PRIMARY KEY (p, id))`,
    ...dice.some(
      24,
      24,
      (partition) => `BEGIN UNLOGGED BATCH ${dice.some(50, 50, insert(partition)).join('')} APPLY BATCH`,
    ),
  ];
  const randomCondition = () =>
    dice.some(1, 2, () => comparison(dice, dice.pick(columns), ['=', '<', '<=', '>', '>=', 'BETWEEN'])).join(' AND ');
  return { statements, randomCondition };
}

type RandomTable = ReturnType<typeof randomTable>;

function comparison(
  dice: Dice,
  column,
  operators = ['=', '=', '<', '<=', '>', '>=', 'IN', '!=', '<=>', 'BETWEEN', 'IS NULL'],
) {
  const constant = () => (dice.below(25) === 0 ? 'NULL' : dice.pick(DOMAINS[column.type].sought));
  const operator = dice.pick(operators);
  if (operator === 'IN') return `${column.name} IN (${dice.some(1, 4, constant).join(', ')})`;
  if (operator === 'BETWEEN') return `${column.name} BETWEEN ${constant()} AND ${constant()}`;
  if (operator === 'IS NULL') return `${column.name} IS NULL`;
  return dice.below(5) ? `${column.name} ${operator} ${constant()}` : `${constant()} ${operator} ${column.name}`;
}

function condition(dice: Dice, table: RandomTable) {
  const byKey = () => table.partition.map((column) => comparison(dice, column, ['=', 'IN', 'IN'])).join(' AND ');
  const terms = [
    ...dice.pick([[], [], [byKey()], [byKey()], [`(${byKey()} OR ${byKey()})`]]),
    ...table.clustering.slice(0, dice.below(3)).map((column) => comparison(dice, column)),
    ...dice.some(0, 1, () => comparison(dice, dice.pick(table.columns))),
    ...(dice.below(8)
      ? []
      : [`(${comparison(dice, dice.pick(table.columns))} OR ${comparison(dice, dice.pick(table.columns))})`]),
  ];
  return terms.join(' AND ') || 'true';
}

/** 0.0 and -0.0, or 7.5 and 7.50, are one value, and either may stand for both. As JSON numbers they are alike. */
export function randomQuery(dice: Dice, table: RandomTable): { sql: string; ordered: boolean } {
  const from = `FROM ${table.name} WHERE ${condition(dice, table)}`;
  const any = () => dice.pick(table.columns).name;
  const aggregates = () =>
    dice
      .some(1, 3, () => dice.pick(['count(*)', 'count(*)', `count(${any()})`, `min(${any()})`, `max(${any()})`]))
      .join(', ');
  const key = table.partition.map((column) => column.name);
  const sorted = (table.clustering.length > 0 ? table.clustering.slice(0, 1 + dice.below(3)) : table.partition).map(
    (column) => column.name,
  );
  const joined = key.map((name) => `a.${name} = b.${name}`).join(' AND ');
  const group = dice.pick([key, key.slice(0, 1), [any()]]).join(', ');
  const top = `SELECT ${sorted.join(', ')} ${from} ORDER BY ${sorted.map((name) => `${name} ${dice.pick(['ASC', 'DESC'])}`).join(', ')} LIMIT ${1 + dice.below(4)}`;
  const sql = dice.pick([
    `SELECT * ${from}`,
    `SELECT ${any()} ${from}`,
    `SELECT ${aggregates()} ${from}`,
    `SELECT ${group}, ${aggregates()} ${from} GROUP BY ${group}`,
    `SELECT count(*) FROM (SELECT * ${from} LIMIT ${dice.below(9)})`,
    top,
    top,
    `SELECT a.${any()}, b.${any()} FROM (SELECT * ${from}) a ${dice.pick(['', 'LEFT', 'RIGHT', 'FULL'])} JOIN ${table.name} b ON ${joined}`,
    `SELECT ${any()} FROM ${table.name} WHERE (${key.join(', ')}) ${dice.pick(['IN', 'NOT IN'])} (SELECT ${key.join(', ')} ${from})`,
  ]);
  return { sql, ordered: sql === top };
}

/** Alternatives that share a term, as a filter, a join's condition or a subquery's. Gives the query around a condition. */
export function randomAlternatives(dice: Dice, table: RandomTable) {
  const test = (side: string, columns = table.columns) => {
    const column = dice.pick(columns);
    return comparison(dice, { ...column, name: `${side}.${column.name}` });
  };
  const { name: key } = dice.pick([...table.partition, ...table.columns]);
  const shared = dice.pick([`a.${key} = b.${key}`, test('b', table.partition), test('b')]);
  const alternative = () => `(${dice.below(8) ? shared : test('b')} AND ${test(dice.pick(['a', 'b']))})`;
  const [a, b] = ['a', 'b'].map((side) => `${table.name} ${side}`);
  const join = dice.pick(['', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI']);
  const exists = dice.pick(['EXISTS', 'NOT EXISTS']);
  const query = dice.pick([
    (condition: string) => `SELECT count(*) FROM ${a}, ${b} WHERE ${condition}`,
    (condition: string) => `SELECT count(*) FROM ${a} ${join} JOIN ${b} ON ${condition}`,
    (condition: string) => `SELECT count(*) FROM ${a} WHERE ${exists} (SELECT 1 FROM ${b} WHERE ${condition})`,
  ]);
  return { condition: dice.some(2, 3, alternative).join(' OR '), query };
}
