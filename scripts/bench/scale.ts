import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Bench, Table, Workload } from './bench';
import { type Cassiopeia, openCassiopeia } from './cassiopeia';
import { untilQuiet } from './driver';
import { median, secondsOf } from './measure';
import { printTable, verdict } from './report';
import { createSales, loadSales, topProducts, topSales } from './sales';
import { inScratchFolder, lineCount, MEASURING_MEMORY, MOST_MEGABYTES, peakMegabytes } from './scratch-files';

const MOST_TIMES_AS_LONG = 11;

/** Gives a function that does the work once, checks it, and gives its seconds. */
type Work = (cassiopeia: Cassiopeia, table: Table, file: string) => () => Promise<number>;

const query =
  (workloadOf: (table: Table) => Workload): Work =>
  (cassiopeia, table) => {
    const { '': run } = cassiopeia.waysToRun(workloadOf(table));
    return () => secondsOf(run);
  };

const exportAll: Work = (cassiopeia, table, file) => async () => {
  const seconds = await secondsOf(() => cassiopeia.exportTable(table, file));
  assert.equal(await lineCount(file), table.rowCount + 1);
  return seconds;
};

const importAll =
  ({ driver }: Bench): Work =>
  (cassiopeia, { rowCount }, file) =>
  async () => {
    const target = await createSales(driver, 'imported_sales', rowCount);
    const seconds = await secondsOf(() => cassiopeia.importFile(file, target));
    assert.deepEqual((await cassiopeia.run(`SELECT count(*) FROM ${target.name}`)).rows, [[rowCount]]);
    await driver.execute(`TRUNCATE ${target.name}`);
    return seconds;
  };

/** The same work on ten times the rows, each in an engine of its own. */
export async function benchScale(bench: Bench): Promise<void> {
  const { connection, driver, rows, runs } = bench;
  const tables = [await loadSales(driver, rows), await loadSales(driver, 10 * rows)];
  const works: [name: string, work: Work, runs: number][] = [
    ['top three', query(topSales), runs],
    ['group, then top three', query(topProducts), runs],
    ['export to CSV', exportAll, runs],
    ['import from CSV, once', importAll(bench), 1],
  ];
  const lines: string[][] = [];
  await inScratchFolder(async (folder) => {
    for (const [name, work, count] of works) {
      console.error(`Timing ${name}…`);
      const sizes: { seconds: number; megabytes: number }[] = [];
      for (const table of tables) {
        await untilQuiet(driver);
        const cassiopeia = openCassiopeia(connection, undefined, MEASURING_MEMORY);
        const once = work(cassiopeia, table, join(folder, `${table.rowCount}.csv`));
        const times: number[] = [];
        try {
          while (times.length < count) times.push(await once());
        } finally {
          await cassiopeia.close();
        }
        sizes.push({ seconds: median(times), megabytes: peakMegabytes() });
      }
      const [small, large] = sizes;
      const ratio = large.seconds / small.seconds;
      const met = ratio <= MOST_TIMES_AS_LONG && large.megabytes < MOST_MEGABYTES;
      lines.push([
        name,
        ...sizes.map(({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes} MB`),
        ratio.toFixed(1),
        verdict(`at most ${MOST_TIMES_AS_LONG}, under ${MOST_MEGABYTES} MB`, met),
      ]);
    }
  });
  const header = ['Work', ...tables.map(({ rowCount }) => `${rowCount.toLocaleString('en-US')} sales`)];
  printTable(`Median of ${runs} runs, and the engine's peak memory`, [...header, 'Times as long', 'Target'], lines);
}
