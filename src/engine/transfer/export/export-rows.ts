import { randomBytes } from 'node:crypto';
import { chmod, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { CassiopeiaError } from '../../../protocol/failure';
import { removeScratchFolder } from '../../../protocol/scratch-folders';
import type { ExportOutcome, ExportRequest, FileFormat } from '../../../protocol/transfer-requests';
import { counted } from '../../statements/run';
import type { Row } from '../../types/value';
import { formatOf, onFile } from '../files';
import { xlsxWriter } from '../format-libraries';
import { type OriginServices, soleTable, withRowStream } from '../origins';
import { writeParquet } from '../parquet/write-parquet';
import type { ExportJob } from './file-writer';
import { writeDelimited, writeInserts, writeJson } from './text-files';

// A second Ctrl-C ends the process without waiting for the export to tidy up.
const unfinishedFiles = new Set<string>();
process.on('exit', () => unfinishedFiles.forEach(removeScratchFolder));

/** Lends a hidden file beside the real one, whose place it takes only when the work is done. */
async function replacing<T>(file: string, work: (path: string) => Promise<T>): Promise<T> {
  const target = await realpath(file).catch(() => file);
  const earlier = await stat(target).catch(() => undefined);
  if (earlier && !earlier.isFile())
    throw new CassiopeiaError('resources', `${file} cannot be written: it is a folder or a device.`);
  const path = join(dirname(target), `.cassiopeia-${randomBytes(6).toString('hex')}.part`);
  await writeFile(path, '', { flag: 'wx', mode: earlier && 0o600 });
  unfinishedFiles.add(path);
  try {
    const outcome = await work(path);
    const handle = await open(path, 'r+');
    await handle.sync().finally(() => handle.close());
    if (earlier) await chmod(path, earlier.mode);
    await rename(path, target);
    return outcome;
  } finally {
    await rm(path, { force: true });
    unfinishedFiles.delete(path);
  }
}

/** Gives the number of guarded cells, in a format that guards them. */
async function write(job: ExportJob, format: FileFormat, request: ExportRequest): Promise<number | void> {
  switch (format) {
    case 'csv':
    case 'tsv':
      return writeDelimited(job, format === 'csv' ? ',' : '\t', request.exact ?? false);
    case 'json':
    case 'jsonl':
      return writeJson(job, format === 'json' ? 'array' : 'lines');
    case 'parquet':
      return writeParquet(job);
    case 'xlsx':
      return xlsxWriter().writeXlsx(job);
    case 'cql': {
      const { keyspace, name } = soleTable(job.columns) ?? { keyspace: undefined, name: parse(request.file).name };
      return writeInserts(job, request.insertInto ?? { keyspace, table: name });
    }
  }
}

export async function exportRows(request: ExportRequest, services: OriginServices): Promise<ExportOutcome> {
  const { context } = services.run;
  const { file } = request;
  const format = formatOf(file, request.format);

  async function* counting(batches: AsyncIterable<readonly Row[]>): AsyncGenerator<readonly Row[], void> {
    for await (const rows of batches) {
      context.signal.throwIfAborted();
      yield rows;
      context.meter.add('rowsWritten', rows.length);
    }
  }
  const writeTo = (path: string): Promise<number | void> =>
    withRowStream(request.from, services, ({ columns, batches }) => {
      const warn = (message: string): void => context.warn(message);
      return write({ path, columns, batches: counting(batches), signal: context.signal, warn }, format, request);
    });

  const guardedCells = (await onFile(file, 'written', () => replacing(file, writeTo))) ?? 0;
  if (guardedCells > 0) {
    context.warn(
      `${counted(guardedCells, 'cell')} that a spreadsheet would run got a leading apostrophe, which import takes off again. --exact turns that off.`,
    );
  }
  const { stats } = context;
  return {
    summary: `Exported ${counted(stats.rowsWritten, 'row')} to ${basename(file)}.`,
    warnings: [...context.warnings],
    rows: stats.rowsWritten,
    guardedCells,
    stats,
  };
}
