import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'cassandra-driver';
import { cacheDirectory } from '../cache.mjs';
import { createKeyspace } from './books';
import { inParallel, untilQuiet } from './driver';
import { pythonProgram } from './peers/fetch';

const ROWS_IN_A_BATCH = 25;

/** For each table: its columns' prefix, its columns in the generator's order, and its primary key. */
const TABLES = {
  region: ['r', 'regionkey int, name text, comment text', 'regionkey'],
  nation: ['n', 'nationkey int, name text, regionkey int, comment text', 'nationkey'],
  supplier: [
    's',
    'suppkey int, name text, address text, nationkey int, phone text, acctbal decimal, comment text',
    'suppkey',
  ],
  customer: [
    'c',
    'custkey int, name text, address text, nationkey int, phone text, acctbal decimal, mktsegment text, comment text',
    'custkey',
  ],
  part: [
    'p',
    'partkey int, name text, mfgr text, brand text, type text, size int, container text, retailprice decimal, comment text',
    'partkey',
  ],
  partsupp: ['ps', 'partkey int, suppkey int, availqty int, supplycost decimal, comment text', 'partkey, suppkey'],
  orders: [
    'o',
    'orderkey int, custkey int, orderstatus text, totalprice decimal, orderdate date, orderpriority text, clerk text, shippriority int, comment text',
    'orderkey',
  ],
  lineitem: [
    'l',
    'orderkey int, partkey int, suppkey int, linenumber int, quantity decimal, extendedprice decimal, discount decimal, tax decimal, returnflag text, linestatus text, shipdate date, commitdate date, receiptdate date, shipinstruct text, shipmode text, comment text',
    'orderkey, linenumber',
  ],
};

/** Gives the keyspace. One that an earlier run loaded to its end is used again. */
export async function loadTpch(driver: Client, scale: number): Promise<string> {
  const keyspace = `tpch_${String(scale).replace('.', '_')}`;
  await createKeyspace(driver, keyspace);
  const loaded = await driver.execute(
    "SELECT table_name FROM system_schema.tables WHERE keyspace_name = ? AND table_name = 'loaded'",
    [keyspace],
  );
  if (loaded.rowLength > 0) return keyspace;

  console.error(`Loading TPC-H at scale ${scale}…`);
  const folder = cacheDirectory(join('peers', keyspace));
  if (!existsSync(join(folder, 'lineitem.tbl')))
    execFileSync(pythonProgram('tpchgen-cli'), ['-s', String(scale)], { cwd: folder, stdio: 'ignore' });
  for (const [table, [prefix, definitions, key]] of Object.entries(TABLES)) {
    const prefixed = (list: string): string[] => list.split(', ').map((item) => `${prefix}_${item}`);
    const names = prefixed(definitions).map((definition) => definition.split(' ')[0]);
    await driver.execute(
      `CREATE TABLE IF NOT EXISTS ${keyspace}.${table} (${prefixed(definitions).join()}, PRIMARY KEY (${prefixed(key).join()}))`,
    );
    const query = `INSERT INTO ${keyspace}.${table} (${names.join()}) VALUES (${names.map(() => '?').join()})`;
    const lines = readFileSync(join(folder, `${table}.tbl`), 'utf8')
      .trimEnd()
      .split('\n');
    await inParallel(Math.ceil(lines.length / ROWS_IN_A_BATCH), 16, async (batch) => {
      const inserts = lines
        .slice(batch * ROWS_IN_A_BATCH, (batch + 1) * ROWS_IN_A_BATCH)
        .map((line) => ({ query, params: line.split('|', names.length) }));
      await driver.batch(inserts, { prepare: true, logged: false });
    });
  }
  await driver.execute(`CREATE TABLE ${keyspace}.loaded (id int PRIMARY KEY)`);
  await untilQuiet(driver);
  return keyspace;
}
