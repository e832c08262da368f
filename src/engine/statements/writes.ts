import { Readable } from 'node:stream';
import { counted } from '../../language/counts';
import { CassiopeiaError, toFailure } from '../../protocol/failure';
import type { PlanDescription } from '../../protocol/plan';
import { resolveWrite, type WritePlan } from '../analysis/writes';
import { distinctBy, valueKey } from '../logical/properties';
import { foldConstants } from '../optimizer/fold-constants';
import { tableKey } from '../session/catalog';

import type { RequestContext, WriteRequest } from '../sources/source';
import { columnsWithRole, qualifiedName, type Table } from '../sources/table';
import { rowWindows } from '../store/row-windows';
import type { WriteStatement } from '../syntax/statement-ast';
import type { Row } from '../types/value';
import { explainQuery, runQuery, type AnalyzedQuery } from './queries';
import { relayFor } from './relayed-rows';
import { rowCheck } from './row-checks';
import { analyzeIn, constantsOf, type Answer, type Run } from './run';

const WORDS = {
  insert: { step: 'AppendData', done: 'Upserted', place: 'into' },
  update: { step: 'UpdateTable', done: 'Updated', place: 'in' },
  delete: { step: 'DeleteFromTable', done: 'Deleted', place: 'from' },
};

/** The rows to write, which can be gone through more than once. */
interface PendingRows {
  readonly plan?: PlanDescription;
  batches(): AsyncIterable<readonly Row[]>;
  close?(): Promise<void>;
}

const overwrites = (statement: WriteStatement): boolean => statement.kind === 'insert' && statement.overwrite;

export function checkWritable(run: Run): void {
  if (run.session.source.readOnly)
    throw new CassiopeiaError('readOnly', 'This connection is read-only, so nothing was changed.');
}

/** Runs a change, and then empties the caches of its table, also when it failed part-way. */
export async function changing<T>(table: Table, run: Run, change: () => Promise<T>): Promise<T> {
  try {
    return await change();
  } finally {
    await run.invalidate([tableKey(table)]);
  }
}

async function analyzeWrite(statement: WriteStatement, run: Run): Promise<WritePlan & AnalyzedQuery> {
  const { result, ids } = await analyzeIn(run, (analyzer, environment) =>
    resolveWrite(statement, environment, analyzer),
  );
  const step = overwrites(statement) ? 'OverwriteByExpression' : WORDS[statement.kind].step;
  return {
    ...result,
    ids,
    write: [step, `${qualifiedName(result.table)} [${result.columns.map(({ name }) => name).join(',')}]`],
  };
}

export const explainWrite = async (statement: WriteStatement, run: Run): Promise<PlanDescription> =>
  explainQuery(await analyzeWrite(statement, run), run);

async function gather(analyzed: AnalyzedQuery, run: Run): Promise<PendingRows> {
  const { plan: source } = analyzed.query;
  const folded =
    source.kind === 'values'
      ? await foldConstants(source, async (all) => (await constantsOf(run)).evaluateAll(all))
      : undefined;
  if (folded?.kind === 'values' && folded.rows.every((row) => row.every((cell) => cell.kind === 'literal'))) {
    const rows = folded.rows.map((row) => row.map((cell) => (cell.kind === 'literal' ? cell.value : null)));
    return { batches: () => Readable.from([rows]) };
  }
  const { result, plan } = await runQuery(analyzed, run);
  return {
    plan,
    async *batches() {
      yield* rowWindows(result.store, await result.inStore(), run.context.signal);
    },
    close: () => result.close(),
  };
}

async function checkAll(rows: PendingRows, { columns }: WritePlan): Promise<void> {
  const faultIn = rowCheck(columns);
  let number = 0;
  for await (const batch of rows.batches()) {
    for (const row of batch) {
      number++;
      const fault = faultIn(row);
      if (fault)
        throw new CassiopeiaError('value', `Row ${number.toLocaleString('en-US')}: ${fault} Nothing was written.`);
    }
  }
}

async function* mapped(
  rows: PendingRows,
  change: (batch: readonly Row[]) => readonly Row[],
): AsyncIterable<readonly Row[]> {
  for await (const batch of rows.batches()) yield change(batch);
}

/** Static values outlive their rows, so where a partition is meant as a whole it is deleted as one. */
async function deleteRows(
  { table, columns, wholePartitions }: WritePlan,
  rows: PendingRows,
  run: Run,
  context: RequestContext,
): Promise<void> {
  const { source } = run.session;
  if (columnsWithRole(table, 'static').length === 0)
    return source.write({ table, kind: 'delete', columns }, rows.batches(), context);
  const partitionKey = columnsWithRole(table, 'partitionKey');
  const partitions: WriteRequest = { table, kind: 'delete', columns: partitionKey };
  const isRow = (row: Row): boolean => row[partitionKey.length] !== null;
  const keysOf = (batch: readonly Row[]): Row[] =>
    distinctBy(
      batch.map((row) => row.slice(0, partitionKey.length)),
      valueKey,
    );
  await source.write(
    { table, kind: 'delete', columns },
    mapped(rows, (batch) => batch.filter(isRow)),
    context,
  );
  await source.write(
    partitions,
    mapped(rows, (batch) => keysOf(batch.filter((row) => !isRow(row)))),
    context,
  );
  if (!wholePartitions) return;
  // These partitions' rows have been counted already.
  const { rowsWritten } = run.context.stats;
  await source
    .write(
      partitions,
      mapped(rows, (batch) => keysOf(batch.filter(isRow))),
      context,
    )
    .finally(() => context.meter.add('rowsWritten', rowsWritten - run.context.stats.rowsWritten));
}

/** Empties a table that is to be overwritten, but not for a write that its settings would stop. */
async function makeWayFor(write: WriteRequest, { session: { source } }: Run, context: RequestContext): Promise<void> {
  await source.write(write, Readable.from([]), context);
  try {
    await source.truncate(write.table, context);
  } catch (error) {
    const { code, message } = toFailure(error);
    const effect = code === 'refused' ? '' : `, but ${qualifiedName(write.table)} may have been emptied`;
    throw new CassiopeiaError(code, `${message} No row was written${effect}.`);
  }
}

/** Says, when the writing fails, what state the table is left in. */
async function accounted<T>(statement: WriteStatement, table: Table, run: Run, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    const { code, message } = toFailure(error);
    const emptied = overwrites(statement) ? ` ${qualifiedName(table)} had been emptied.` : '';
    const written = counted(run.context.stats.rowsWritten, 'row');
    throw new CassiopeiaError(code, `${message}${emptied} ${WORDS[statement.kind].done} ${written} before it stopped.`);
  }
}

/** Finds and checks every row first, and only then writes. */
async function checkAndSend(
  statement: WriteStatement,
  analyzed: WritePlan & AnalyzedQuery,
  run: Run,
  context: RequestContext,
): Promise<PlanDescription | undefined> {
  const { table, columns } = analyzed;
  const write: WriteRequest = { table, kind: statement.kind === 'insert' ? 'upsert' : 'update', columns };
  const rows = await gather(analyzed, run);
  try {
    if (statement.kind !== 'delete') await checkAll(rows, analyzed);
    await changing(table, run, async () => {
      if (overwrites(statement)) await makeWayFor(write, run, context);
      await accounted(statement, table, run, () =>
        statement.kind === 'delete'
          ? deleteRows(analyzed, rows, run, context)
          : run.session.source.write(write, rows.batches(), context),
      );
    });
    return rows.plan;
  } finally {
    await rows.close?.();
  }
}

export async function runWrite(statement: WriteStatement, run: Run): Promise<Answer> {
  checkWritable(run);
  // SET column = NULL must erase, whatever the setting for upserts says.
  const settings = run.context.settings.withAll({
    ...statement.options,
    ...(statement.kind === 'insert' ? {} : { 'spark.cassandra.output.ignoreNulls': 'false' }),
  });
  const analyzed = await analyzeWrite(statement, run);
  const name = qualifiedName(analyzed.table);
  if (overwrites(statement) && !settings.get('confirm.truncate')) {
    throw new CassiopeiaError(
      'analysis',
      `INSERT OVERWRITE would first delete every row of ${name}. To allow that, run SET confirm.truncate=true. INSERT INTO upserts.`,
      statement.table.span,
    );
  }
  const { table } = analyzed;
  const context = run.context.part(run.context.meter, settings);
  const relay = statement.kind === 'insert' && !statement.overwrite ? await relayFor(analyzed, run) : undefined;
  const plan = relay
    ? await changing(table, run, () => accounted(statement, table, run, () => relay(context)))
    : await checkAndSend(statement, analyzed, run, context);
  const { done, place } = WORDS[statement.kind];
  return { summary: `${done} ${counted(run.context.stats.rowsWritten, 'row')} ${place} ${name}.`, plan };
}
