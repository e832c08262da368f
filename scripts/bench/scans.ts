import type { Bench, Workload } from './bench';
import { averageByAuthor, countAll, loadBooks, topThree } from './books';
import { openCassiopeia } from './cassiopeia';
import { compare, type Timing } from './measure';
import { openRawPages } from './raw-pages';
import { printTable, verdict } from './report';

const PREVIEW_ROWS = 500;

/** The first timing is Cassiopeia's. */
function linesOf(workload: Workload, timings: readonly Timing[]): string[][] {
  return timings.map(({ contender, way, median, fastest, slowest }, index) => {
    const ratio = timings[0].median / median;
    const target = workload.targets?.[contender];
    return [
      index === 0 ? workload.name : '',
      way ? `${contender}, ${way}` : contender,
      `${median.toFixed(3)} s`,
      `${fastest.toFixed(3)} to ${slowest.toFixed(3)}`,
      index === 0 ? '' : ratio.toFixed(2),
      target ? verdict(`at most ${target}`, ratio <= target) : '',
    ];
  });
}

export async function benchScans({ connection, driver, rows, runs }: Bench): Promise<void> {
  const books = await loadBooks(driver, rows);
  const workloads = [topThree(books), countAll(books), averageByAuthor(books)];
  const cassiopeia = openCassiopeia(connection);
  const contenders = [cassiopeia, await openRawPages(connection)];
  try {
    const lines: string[][] = [];
    for (const workload of workloads) {
      console.error(`Timing ${workload.name}…`);
      lines.push(...linesOf(workload, await compare(contenders, workload, runs)));
    }
    const title = `${rows.toLocaleString('en-US')} books, ${runs} runs of each, answers checked`;
    printTable(title, ['Work', 'Run by', 'Median', 'Spread', 'Our time ÷ theirs', 'Target'], lines);

    const { stats } = await cassiopeia.run(`SELECT * FROM ${books.name}`, { firstRows: PREVIEW_ROWS });
    console.log(`\nA preview of the table: ${stats.rowsRead} rows read, pages: ${stats.pages}, ${stats.elapsedMs} ms.`);
  } finally {
    await Promise.all(contenders.map((contender) => contender.close()));
  }
}
