import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Bench } from './bench';
import { createBooks, loadBooks } from './books';
import { secondsOf } from './measure';
import { pythonProgram } from './peers/fetch';
import { printTable, verdict } from './report';

const execute = promisify(execFile);
const CLI = join(__dirname, '../../dist/cli.js');
const PEAK_MEMORY = "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));";

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

function lineCount(file: string): number {
  const bytes = readFileSync(file);
  let count = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  return count;
}

/** Whole commands against cqlsh's COPY, start-up included. Each import goes into an empty table, and is counted. */
export async function benchFiles({ connection, driver, rows, runs }: Bench): Promise<void> {
  const books = await loadBooks(driver, rows);
  const target = await createBooks(driver, 'imported_books', rows);
  const folder = mkdtempSync(join(tmpdir(), 'bench-files-'));
  const [ours, theirs, probe] = ['ours.csv', 'theirs.csv', 'probe.cjs'].map((name) => join(folder, name));
  writeFileSync(probe, PEAK_MEMORY);
  const [host, port] = [connection.hosts[0].replace(/:\d+$/, ''), String(connection.port)];
  const options = { maxBuffer: 1 << 28, env: { ...process.env, CASSIOPEIA_STATE_DIR: folder } };
  const cassiopeia = (...args: string[]) =>
    execute(process.execPath, ['-r', probe, CLI, ...args, '--connection', `cassandra://${host}:${port}`], options);
  const cqlsh = (statement: string) => execute(pythonProgram('cqlsh'), [host, port, '-e', statement], options);
  const emptyTarget = () => driver.execute(`TRUNCATE ${target.name}`, [], { prepare: false, readTimeout: 120_000 });
  const checkImport = async () => {
    const { stdout } = await cassiopeia('run', '--format', 'json', '-e', `SELECT count(*) FROM ${target.name}`);
    assert.deepEqual(JSON.parse(stdout).rows, [[rows]]);
  };

  const works = [
    {
      name: 'export',
      target: 3,
      prepare: async () => undefined,
      contenders: [
        () => cassiopeia('export', books.name, ours),
        () => cqlsh(`COPY ${books.name} TO '${theirs}' WITH HEADER = true`),
      ],
      check: async (contender: number) => assert.equal(lineCount([ours, theirs][contender]), rows + 1),
    },
    {
      name: 'import',
      target: 1.5,
      prepare: emptyTarget,
      contenders: [
        () => cassiopeia('import', ours, target.name),
        () => cqlsh(`COPY ${target.name} FROM '${ours}' WITH HEADER = true`),
      ],
      check: checkImport,
    },
  ];
  try {
    const lines: string[][] = [];
    for (const { name, target, prepare, contenders, check } of works) {
      console.error(`Timing ${name}…`);
      const seconds: number[][] = [[], []];
      let peakKilobytes = 0;
      for (let round = 0; round < runs; round++) {
        for (const [index, run] of contenders.entries()) {
          await prepare();
          let said = '';
          seconds[index].push(await secondsOf(async () => (said = (await run()).stderr)));
          peakKilobytes = Math.max(peakKilobytes, Number(/^peak (\d+)/m.exec(said)?.[1] ?? 0));
          await check(index);
        }
      }
      const [our, their] = seconds.map(median);
      const memory = `${Math.round(peakKilobytes / 1024)} MB`;
      const met = verdict(`at least ${target}`, their / our >= target);
      lines.push([name, `${our.toFixed(1)} s`, memory, `${their.toFixed(1)} s`, (their / our).toFixed(2), met]);
    }
    const title = `${rows.toLocaleString('en-US')} books as CSV, median of ${runs} runs, rows counted`;
    printTable(title, ['Work', 'Cassiopeia', 'Its peak memory', 'cqlsh COPY', 'Their time ÷ ours', 'Target'], lines);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
