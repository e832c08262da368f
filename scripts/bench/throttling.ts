import assert from 'node:assert/strict';
import { startProxy } from '../../test/support/proxy/proxy';
import type { Bench } from './bench';
import { createBooks, loadBooks, topThree } from './books';
import { type Cassiopeia, openCassiopeia } from './cassiopeia';
import { secondsOf } from './measure';
import { percent, printTable, verdict } from './report';
import { loadSales, topSales } from './sales';

/** What the proxy charges for a row, near enough to choose how many rows keep it busy for a time. */
const UNITS_PER_ROW = { scan: 0.045, write: 5 };

interface Job {
  readonly name: string;
  run(cassiopeia: Cassiopeia): Promise<unknown>;
  check?(): Promise<void>;
}

/** A table of the size for the time is read once. For a bigger bucket, the sales are, since the server cannot send books that fast. */
async function scanJob({ driver, rows }: Bench, units: number): Promise<Job> {
  const wantedRows = Math.ceil(units / UNITS_PER_ROW.scan / 1000) * 1000;
  const workload =
    wantedRows <= rows ? topThree(await loadBooks(driver, wantedRows)) : topSales(await loadSales(driver, rows));
  const passes = Math.ceil(wantedRows / workload.table.rowCount);
  return {
    name: passes > 1 ? `${passes} scans` : 'scan',
    async run(cassiopeia) {
      for (let pass = 0; pass < passes; pass++) await cassiopeia.waysToRun(workload)['']();
    },
  };
}

async function writeJob({ driver }: Bench, units: number): Promise<Job> {
  const { name, rowCount } = await createBooks(driver, 'written', Math.ceil(units / UNITS_PER_ROW.write));
  await driver.execute(`TRUNCATE ${name}`);
  const sql = `INSERT INTO ${name} (book_id, book_pub_year, book_name) SELECT concat('b', id), 1900, 'A title' FROM range(${rowCount})`;
  return {
    name: 'bulk write',
    run: (cassiopeia) => cassiopeia.run(sql),
    check: async () =>
      assert.equal(Number((await driver.execute(`SELECT count(*) FROM ${name}`)).first().count), rowCount),
  };
}

async function throughBucket(bench: Bench, job: Job, ruPerSecond: number, speed: 'full' | 'half'): Promise<string[]> {
  console.error(`Timing ${job.name} at ${ruPerSecond} RU/s…`);
  const proxy = await startProxy(bench.connection, { cosmos: true, ruPerSecond });
  const cassiopeia = openCassiopeia(proxy.connection);
  try {
    await cassiopeia.run(`SET cassiopeia.ru.perSecond=${speed}`);
    await cassiopeia.run('SHOW DATABASES');
    proxy.resetCounts();
    const seconds = await secondsOf(() => job.run(cassiopeia));
    await job.check?.();
    const { charge, requests, throttled } = proxy.counts;
    // The bucket starts with a second's worth in it.
    const used = charge / (ruPerSecond * (seconds + 1));
    const target =
      speed === 'full'
        ? verdict('85% used, under 10% throttled', used >= 0.85 && throttled / requests < 0.1)
        : verdict('40% to 65% used', used >= 0.4 && used <= 0.65);
    return [
      job.name,
      `${ruPerSecond} RU/s`,
      speed,
      `${seconds.toFixed(1)} s`,
      percent(used),
      percent(throttled / requests),
      target,
    ];
  } finally {
    await cassiopeia.close();
    await proxy.close();
  }
}

export async function benchThrottling(bench: Bench): Promise<void> {
  const lines: string[][] = [];
  for (const [ruPerSecond, speed] of [
    [400, 'full'],
    [10_000, 'full'],
    [400, 'half'],
  ] as const) {
    for (const makeJob of [scanJob, writeJob]) {
      const job = await makeJob(bench, ruPerSecond * bench.seconds);
      lines.push(await throughBucket(bench, job, ruPerSecond, speed));
    }
  }
  const header = ['Work', 'Bucket', 'Speed', 'Time', 'Of the bucket', 'Throttled', 'Target'];
  printTable('Through the proxy that stands in for Cosmos DB, one run of each, answers checked', header, lines);
}
