import assert from 'node:assert/strict';
import { types } from 'cassandra-driver';
import { Parser } from 'cassandra-driver/lib/streams';
import type { ServerConnection } from '../../src/protocol/connection';
import type { Contender, Workload } from './bench';
import { inParallel, openDriver } from './driver';

const RANGES = 16;
const PAGE_SIZES = [5000, 20_000];
const PARALLELISMS = [2, 4, 8, 16];

const boundary = (range: number): bigint => (2n ** 64n / BigInt(RANGES)) * BigInt(range) - 2n ** 63n;

/** Has the driver count the rows of a table's pages, and decode none. Gives a function that undoes it. */
function skipDecoding(): () => void {
  const { parseRows } = Parser.prototype;
  Parser.prototype.parseRows = function (frame, reader): void {
    if (frame.meta.keyspace?.startsWith('system')) return parseRows.call(this, frame, reader);
    this.push({ header: frame.header, result: { meta: frame.meta, rowLength: reader.readInt() } });
  };
  return () => (Parser.prototype.parseRows = parseRows);
}

/** The limit: the same pages fetched by the driver, with nothing decoded. It shares no code with the engine. */
export async function openRawPages(connection: ServerConnection): Promise<Contender> {
  const driver = await openDriver(connection);

  async function fetchAll({ table, columns }: Workload, atOnce: number, fetchSize: number): Promise<void> {
    const token = `token(${table.partitionKey})`;
    const cql = `SELECT ${columns.join(', ')} FROM ${table.name} WHERE ${token} >= ? AND ${token} <= ?`;
    let rowCount = 0;
    const restore = skipDecoding();
    await inParallel(RANGES, atOnce, async (range) => {
      const ends = [boundary(range), boundary(range + 1) - 1n].map((end) => types.Long.fromString(String(end)));
      let pageState: string | undefined;
      do {
        const page = await driver.execute(cql, ends, { prepare: true, fetchSize, pageState });
        rowCount += page.rowLength;
        pageState = page.pageState;
      } while (pageState);
    }).finally(restore);
    assert.equal(rowCount, table.rowCount);
  }

  return {
    name: 'raw pages',
    waysToRun: (workload) =>
      Object.fromEntries(
        PAGE_SIZES.flatMap((rows) =>
          PARALLELISMS.map((atOnce) => [`${atOnce} at a time, of ${rows}`, () => fetchAll(workload, atOnce, rows)]),
        ),
      ),
    close: () => driver.shutdown(),
  };
}
