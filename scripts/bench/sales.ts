import type { Client } from 'cassandra-driver';
import type { Table, Workload } from './bench';
import { createKeyspace, KEYSPACE } from './books';
import { inParallel, untilQuiet } from './driver';

const STORES = 1000;
const ROWS_IN_A_BATCH = 250;

type Sale = [store: number, id: number, product: string, quantity: number, amount: number];

/** A store's sales are consecutive, so that a batch stays within one partition. */
const sale = (index: number, rowCount: number): Sale => [
  Math.floor((index * STORES) / rowCount),
  index,
  `Product ${String(index % 499).padStart(3, '0')}`,
  1 + (index % 7),
  ((index * 7919) % 10_000_019) / 4,
];

/** Makes an empty table of sales, unless it is there. */
export async function createSales(driver: Client, table: string, rowCount: number): Promise<Table> {
  const name = `${KEYSPACE}.${table}`;
  await createKeyspace(driver);
  await driver.execute(
    `CREATE TABLE IF NOT EXISTS ${name} (store int, id int, product text, quantity int, amount double, PRIMARY KEY (store, id))`,
  );
  return { name, rowCount, partitionKey: 'store' };
}

/** Sales in 1,000 partitions. A table that an earlier run loaded to its end is used again. */
export async function loadSales(driver: Client, rowCount: number): Promise<Table> {
  const table = await createSales(driver, `sales_${rowCount}`, rowCount);
  const { name } = table;
  const last = sale(rowCount - 1, rowCount);
  const query = `INSERT INTO ${name} (store, id, product, quantity, amount) VALUES (?, ?, ?, ?, ?)`;
  if (
    (await driver.execute(`SELECT id FROM ${name} WHERE store = ? AND id = ?`, last.slice(0, 2), { prepare: true }))
      .rowLength === 0
  ) {
    console.error(`Loading ${rowCount.toLocaleString('en-US')} sales…`);
    await inParallel(Math.ceil((rowCount - 1) / ROWS_IN_A_BATCH), 8, async (batch) => {
      const first = batch * ROWS_IN_A_BATCH;
      const length = Math.min(ROWS_IN_A_BATCH, rowCount - 1 - first);
      await driver.batch(
        Array.from({ length }, (_, index) => ({ query, params: sale(first + index, rowCount) })),
        { prepare: true, logged: false },
      );
    });
    await driver.execute(query, last, { prepare: true });
    await untilQuiet(driver);
  }
  return table;
}

function totals<Key>({ rowCount }: Table, keyOf: (row: Sale) => Key): [Key, number][] {
  const sums = new Map<Key, number>();
  for (let index = 0; index < rowCount; index++) {
    const row = sale(index, rowCount);
    sums.set(keyOf(row), (sums.get(keyOf(row)) ?? 0) + row[4]);
  }
  return [...sums];
}

export function topSales(table: Table): Workload {
  let top: Sale[] = [];
  for (let index = 0; index < table.rowCount; index++) {
    const row = sale(index, table.rowCount);
    if (top.length < 3 || row[4] > top[2][4]) top = [...top, row].sort((a, b) => b[4] - a[4]).slice(0, 3);
  }
  return {
    name: 'sales: top three',
    table,
    sql: `SELECT id, amount FROM ${table.name} ORDER BY amount DESC LIMIT 3`,
    columns: ['id', 'amount'],
    answer: top.map(([, id, , , amount]) => [id, amount]),
  };
}

export const topProducts = (table: Table): Workload => ({
  name: 'sales: group, then top three',
  table,
  sql: `SELECT product, sum(amount) AS total FROM ${table.name} GROUP BY product ORDER BY total DESC LIMIT 3`,
  columns: ['product', 'amount'],
  answer: totals(table, (row) => row[2])
    .sort((a, b) => b[1] - a[1])
    .slice(0, 3),
});

export const sumByStore = (table: Table): Workload => ({
  name: 'sales: sum by partition key',
  table,
  sql: `SELECT store, sum(amount) FROM ${table.name} GROUP BY store ORDER BY store`,
  columns: ['store', 'amount'],
  answer: totals(table, (row) => row[0]),
});
