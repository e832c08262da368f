import { startProxy } from '../../test/support/proxy/proxy';
import type { Bench } from './bench';
import { loadBooks, topThree } from './books';
import { openCassiopeia } from './cassiopeia';
import { compare } from './measure';
import { openRawPages } from './raw-pages';
import { printTable, spread, verdict } from './report';
import { loadSales, topSales } from './sales';

const PREVIEW_ROWS = 500;
const ROUND_TRIP_MS = 30;

/** A full scan into a top-N, against the limit that the server sets, and against itself over a slow network. */
export async function benchScans({ connection, driver, rows, runs }: Bench): Promise<void> {
  const books = topThree(await loadBooks(driver, rows));
  const sales = topSales(await loadSales(driver, rows));
  const cassiopeia = openCassiopeia(connection);
  const plain = openCassiopeia(connection, { 'cassiopeia.pushdown': 'false' });
  const limit = await openRawPages(connection);
  const proxies = [await startProxy(connection, { latencyMs: ROUND_TRIP_MS }), await startProxy(connection, {})];
  const [far, near] = proxies.map((proxy) => openCassiopeia(proxy.connection));
  try {
    const lines: string[][] = [];
    for (const workload of [books, sales]) {
      console.error(`Timing ${workload.name}…`);
      const [asItRuns, everyRow, theirs] = await compare([cassiopeia, plain, limit], workload, runs);
      for (const [name, ours] of [
        [workload.name, asItRuns],
        ['… with every row sent', everyRow],
      ] as const) {
        const ratio = ours.median / theirs.median;
        lines.push([
          name,
          spread(ours),
          `undecoded pages, ${theirs.way}`,
          spread(theirs),
          ratio.toFixed(2),
          verdict('at most 1.15', ratio <= 1.15),
        ]);
      }
    }
    const [slow, quick] = await compare([far, near], books, runs);
    const ratio = slow.median / quick.median;
    lines.push([
      `${books.name}, ${ROUND_TRIP_MS} ms away`,
      spread(slow),
      'the same proxy without delay',
      spread(quick),
      ratio.toFixed(2),
      verdict('at most 1.3', ratio <= 1.3),
    ]);
    printTable(
      `Scans of ${rows.toLocaleString('en-US')} rows, median of ${runs} runs`,
      ['Work', 'Cassiopeia', 'Against', 'Its time', 'Ratio', 'Target'],
      lines,
    );

    const { stats } = await cassiopeia.run(`SELECT * FROM ${books.table.name}`, { firstRows: PREVIEW_ROWS });
    console.log(`\nA preview of the books: ${stats.rowsRead} rows read, pages: ${stats.pages}, ${stats.elapsedMs} ms.`);
  } finally {
    await Promise.all([cassiopeia, plain, limit, far, near].map((contender) => contender.close()));
    await Promise.all(proxies.map((proxy) => proxy.close()));
  }
}
