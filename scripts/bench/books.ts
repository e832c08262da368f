import type { Client } from 'cassandra-driver';
import type { Table, Workload } from './bench';
import { inParallel, untilQuiet } from './driver';

export const KEYSPACE = 'cassiopeia_bench';
const AUTHORS = 1000;
/** Cassandra is slower with more partitions to a batch, since it warns of each. */
const ROWS_IN_A_BATCH = 10;

type Book = [id: string, year: number, author: string, name: string, price: number];

/** Prices are scattered by a multiplier that is prime to the modulus. */
const book = (index: number): Book => [
  `b${String(index).padStart(8, '0')}`,
  1800 + (index % 225),
  `Author ${String(index % AUTHORS).padStart(4, '0')}`,
  `The adventure of case number ${index}`,
  Math.fround(((index * 7919) % 1_000_003) / 100),
];

export async function createKeyspace(driver: Client, keyspace = KEYSPACE): Promise<void> {
  await driver.execute(
    `CREATE KEYSPACE IF NOT EXISTS ${keyspace} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`,
  );
}

/** Makes an empty table of books, unless it is there. */
export async function createBooks(driver: Client, table: string, rowCount: number): Promise<Table> {
  const name = `${KEYSPACE}.${table}`;
  await createKeyspace(driver);
  await driver.execute(`CREATE TABLE IF NOT EXISTS ${name} (book_id text, book_pub_year int, book_author text,
    book_name text, book_price float, PRIMARY KEY (book_id, book_pub_year))`);
  return { name, rowCount, partitionKey: 'book_id' };
}

/** Books, one to a partition. A table that an earlier run loaded to its end is used again. */
export async function loadBooks(driver: Client, rowCount: number): Promise<Table> {
  const table = await createBooks(driver, `books_${rowCount}`, rowCount);
  const last = book(rowCount - 1);
  if ((await driver.execute(`SELECT book_id FROM ${table.name} WHERE book_id = ?`, [last[0]])).rowLength > 0)
    return table;

  console.error(`Loading ${rowCount.toLocaleString('en-US')} books…`);
  const query = `INSERT INTO ${table.name} (book_id, book_pub_year, book_author, book_name, book_price) VALUES (?, ?, ?, ?, ?)`;
  await inParallel(Math.ceil((rowCount - 1) / ROWS_IN_A_BATCH), 128, async (batch) => {
    const first = batch * ROWS_IN_A_BATCH;
    const length = Math.min(ROWS_IN_A_BATCH, rowCount - 1 - first);
    const inserts = Array.from({ length }, (_, index) => ({ query, params: book(first + index) }));
    await driver.batch(inserts, { prepare: true, logged: false });
  });
  await driver.execute(query, last, { prepare: true });
  await untilQuiet(driver);
  return table;
}

export function topThree(table: Table): Workload {
  let top: Book[] = [];
  for (let index = 0; index < table.rowCount; index++) {
    const row = book(index);
    if (top.length < 3 || row[4] >= top[2][4])
      top = [...top, row].sort((a, b) => b[4] - a[4] || (a[3] < b[3] ? -1 : 1)).slice(0, 3);
  }
  return {
    name: 'books: top three',
    table,
    sql: `SELECT book_name, book_price FROM ${table.name} ORDER BY book_price DESC, book_name LIMIT 3`,
    columns: ['book_name', 'book_price'],
    answer: top.map(([, , , name, price]) => [name, Number(price.toFixed(2))]),
  };
}

export const countAll = (table: Table): Workload => ({
  name: 'books: count(*)',
  table,
  sql: `SELECT count(*) FROM ${table.name}`,
  columns: ['book_pub_year'],
  answer: [[table.rowCount]],
});

export function averageByAuthor(table: Table): Workload {
  const groups = new Map<string, { count: number; sum: number }>();
  for (let index = 0; index < table.rowCount; index++) {
    const [, , author, , price] = book(index);
    const { count = 0, sum = 0 } = groups.get(author) ?? {};
    groups.set(author, { count: count + 1, sum: sum + price });
  }
  return {
    name: 'books: group by text, with avg',
    table,
    sql: `SELECT book_author, count(*), avg(book_price) FROM ${table.name} GROUP BY book_author ORDER BY book_author`,
    columns: ['book_author', 'book_price'],
    answer: [...groups].map(([author, { count, sum }]) => [author, count, sum / count]),
  };
}

export const oneBook = (table: Table): Workload => ({
  name: 'books: lookup by key',
  sql: `SELECT book_name FROM ${table.name} WHERE book_id = '${book(7)[0]}'`,
  answer: [[book(7)[3]]],
});
