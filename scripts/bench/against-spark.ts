import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Bench, Contender, Workload } from './bench';
import { averageByAuthor, countAll, createBooks, loadBooks, oneBook, topThree } from './books';
import { openCassiopeia } from './cassiopeia';
import { untilQuiet } from './driver';
import { compare, geometricMean, secondsOf, type Timing } from './measure';
import { openSpark } from './peers/spark';
import { printTable, spread, verdict } from './report';
import { loadSales, sumByStore, topProducts, topSales } from './sales';

const COPIED_ROWS = 200_000;
const SPARK_WRITE_SETTINGS = [
  { 'concurrent.writes': 64, 'batch.size.rows': 1, 'batch.grouping.key': 'partition' },
  { 'concurrent.writes': 64, 'batch.size.rows': 10, 'batch.grouping.key': 'none' },
];

function line(name: string, [ours, spark]: readonly Timing[], target: number): string[] {
  const speed = spark.median / ours.median;
  return [name, spread(ours), spread(spark), speed.toFixed(2), verdict(`at least ${target}`, speed >= target)];
}

/** Starts a contender, gets one answer and stops it. */
const cold = (name: string, open: () => Contender): Contender => ({
  name,
  close: async () => undefined,
  waysToRun: (workload) => ({
    async ''() {
      const contender = open();
      const { '': run } = contender.waysToRun(workload);
      await run().finally(() => contender.close());
    },
  }),
});

async function copyTimings(
  bench: Bench,
  cassiopeia: ReturnType<typeof openCassiopeia>,
  spark: ReturnType<typeof openSpark>,
): Promise<Timing[]> {
  const source = await loadBooks(bench.driver, Math.min(COPIED_ROWS, bench.rows));
  const target = await createBooks(bench.driver, 'copied', source.rowCount);
  const columns = 'book_id, book_pub_year, book_author, book_name, book_price';
  const sql = `INSERT INTO ${target.name} (${columns}) SELECT ${columns} FROM ${source.name}`;
  const checked = async (copy: () => Promise<unknown>): Promise<number> => {
    await bench.driver.execute(`TRUNCATE ${target.name}`);
    await untilQuiet(bench.driver);
    const seconds = await secondsOf(copy);
    assert.deepEqual((await cassiopeia.run(`SELECT count(*) FROM ${target.name}`)).rows, [[source.rowCount]]);
    return seconds;
  };
  const sparkWays = SPARK_WRITE_SETTINGS.map((settings) => [
    `batches of ${settings['batch.size.rows']}`,
    async () => {
      for (const [key, value] of Object.entries(settings))
        await spark.run(`SET spark.cassandra.output.${key}=${value}`);
      return checked(() => spark.run(sql));
    },
  ]);
  const contenders = [
    { ...cassiopeia, waysToRun: () => ({ '': () => checked(() => cassiopeia.run(sql)) }) },
    { ...spark, waysToRun: () => Object.fromEntries(sparkWays) },
  ];
  return compare(contenders, countAll(source), bench.runs);
}

export async function benchAgainstSpark(bench: Bench): Promise<void> {
  const { connection, driver, rows, runs } = bench;
  const [books, sales] = [await loadBooks(driver, rows), await loadSales(driver, rows)];
  const [cassiopeia, spark] = [openCassiopeia(connection), openSpark(connection)];
  const time = (workload: Workload, count = runs, warmUps = 1): Promise<Timing[]> => {
    console.error(`Timing ${workload.name}…`);
    return compare([cassiopeia, spark], workload, count, { warmUps });
  };
  const lines: string[][] = [];
  try {
    const speeds: number[] = [];
    for (const workload of [
      topThree(books),
      countAll(books),
      averageByAuthor(books),
      topSales(sales),
      topProducts(sales),
      sumByStore(sales),
    ]) {
      const timings = await time(workload);
      speeds.push(timings[1].median / timings[0].median);
      lines.push(line(workload.name, timings, 1.2));
    }
    const mean = geometricMean(speeds);
    lines.push(['geometric mean of these', '', '', mean.toFixed(2), verdict('at least 2', mean >= 2)]);
    lines.push(line('lookup by key', await time(oneBook(books), 10 * runs, 100), 10));
    lines.push(line('INSERT … SELECT', await copyTimings(bench, cassiopeia, spark), 2));
    for (const contender of [cassiopeia, spark])
      await contender.run(`CACHE TABLE cached_books AS SELECT * FROM ${books.name}`);
    lines.push(
      line('group a cached table', await time(averageByAuthor({ ...books, name: 'cached_books' }), 3 * runs, 10), 10),
    );
  } finally {
    await Promise.all([cassiopeia.close(), spark.close()]);
  }
  const starters = [cold('Cassiopeia', () => openCassiopeia(connection)), cold('Spark', () => openSpark(connection))];
  lines.push(
    line(
      'top three from a cold start',
      await compare(starters, topThree(books), Math.ceil(runs / 2), { warmUps: 0 }),
      3,
    ),
  );
  printTable(
    `Against warm Spark, ${rows.toLocaleString('en-US')} rows, median of ${runs} runs`,
    ['Work', 'Cassiopeia', 'Spark', 'Times as fast', 'Target'],
    lines,
  );

  const sample = [
    join(__dirname, '../../dist/cli.js'),
    'run',
    '--connection',
    'sample',
    '-e',
    'SELECT count(*) FROM books_ks.books',
    '--format',
    'csv',
  ];
  const seconds = await secondsOf(async () =>
    assert.match(execFileSync(process.execPath, sample, { encoding: 'utf8' }), /^5\s*$/m),
  );
  console.log(
    `\nThe command line's first answer on the sample: ${seconds.toFixed(2)} s (${verdict('under a second', seconds < 1)}).`,
  );
}
