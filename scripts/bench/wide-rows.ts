import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Client } from 'cassandra-driver';
import { FEW_ROWS } from '../../src/protocol/results';
import type { Bench, Table } from './bench';
import { createKeyspace, KEYSPACE } from './books';
import { type Cassiopeia, openCassiopeia } from './cassiopeia';
import { inParallel, untilQuiet } from './driver';
import { secondsOf } from './measure';
import { printTable, verdict } from './report';
import { inScratchFolder, lineCount, MEASURING_MEMORY, MOST_MEGABYTES, peakMegabytes } from './scratch-files';

const ROW_CHARACTERS = 1_000_000;

async function createPages(driver: Client, table: string, rowCount: number): Promise<Table> {
  const name = `${KEYSPACE}.${table}`;
  await createKeyspace(driver);
  await driver.execute(`CREATE TABLE IF NOT EXISTS ${name} (id int PRIMARY KEY, body text)`);
  return { name, rowCount, partitionKey: 'id' };
}

/** A thousandth as many rows, of a megabyte each. Each work has an engine of its own. */
export async function benchWideRows({ connection, driver, rows }: Bench): Promise<void> {
  const rowCount = Math.ceil(rows / 1000);
  const [table, copy] = [
    await createPages(driver, 'pages', rowCount),
    await createPages(driver, 'page_copies', rowCount),
  ];
  await inParallel(rowCount, 2, async (id) => {
    const body = randomBytes(ROW_CHARACTERS / 2).toString('hex');
    await driver.execute(`INSERT INTO ${table.name} (id, body) VALUES (?, ?)`, [id, body], { prepare: true });
  });
  const gives = (sql: string, answer: unknown[][]) => async (cassiopeia: Cassiopeia) =>
    assert.deepEqual((await cassiopeia.run(sql)).rows, answer);

  const lines: string[][] = [];
  await inScratchFolder(async (folder) => {
    const file = join(folder, 'pages.csv');
    const works: Record<string, (cassiopeia: Cassiopeia) => Promise<unknown>> = {
      aggregate: gives(`SELECT sum(length(body)) FROM ${table.name}`, [[rowCount * ROW_CHARACTERS]]),
      async 'top three'(cassiopeia) {
        const { rows: top } = await cassiopeia.run(`SELECT id, body FROM ${table.name} ORDER BY -id LIMIT 3`);
        assert.deepEqual(
          top.map(([id]) => id),
          [1, 2, 3].map((place) => rowCount - place),
        );
      },
      async preview(cassiopeia) {
        const first = await cassiopeia.preview(table);
        assert.equal(first.length, Math.min(2 * FEW_ROWS, rowCount));
      },
      async export(cassiopeia) {
        await cassiopeia.exportTable(table, file);
        assert.equal(await lineCount(file), rowCount + 1);
      },
      async import(cassiopeia) {
        await cassiopeia.importFile(file, copy);
        await gives(`SELECT count(body) FROM ${copy.name} WHERE length(body) > 0`, [[rowCount]])(cassiopeia);
      },
      'INSERT … SELECT': (cassiopeia) => cassiopeia.run(`INSERT INTO ${copy.name} SELECT * FROM ${table.name}`),
    };
    for (const [name, work] of Object.entries(works)) {
      console.error(`Timing ${name} of wide rows…`);
      await untilQuiet(driver);
      const cassiopeia = openCassiopeia(connection, undefined, MEASURING_MEMORY);
      const seconds = await secondsOf(() => work(cassiopeia)).finally(() => cassiopeia.close());
      const peak = peakMegabytes();
      lines.push([
        name,
        `${seconds.toFixed(1)} s`,
        `${peak} MB`,
        verdict(`under ${MOST_MEGABYTES} MB`, peak < MOST_MEGABYTES),
      ]);
    }
  });
  for (const { name } of [table, copy]) await driver.execute(`DROP TABLE ${name}`);
  printTable(
    `${rowCount.toLocaleString('en-US')} rows of 1 MB, one run of each`,
    ['Work', 'Time', 'Peak memory', 'Target'],
    lines,
  );
}
