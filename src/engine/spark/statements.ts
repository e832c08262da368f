import { counted } from '../../language/counts';
import { CassiopeiaError, toFailure } from '../../protocol/failure';
import type { PlanDescription } from '../../protocol/plan';
import type { ResultColumn } from '../../protocol/results';
import { listing, resultColumn, type Answer, type Run } from '../statements/run';
import { checkWritable } from '../statements/writes';
import { readPlan } from './plans';
import { measure, storeReplies } from './results';
import { dropsTemporaryView, noteCommand, runBesideSpark } from './session-commands';
import type { SparkSession } from './spark-session';
import { classify, commandHead, parsedIfKnown, type SparkStatement } from './sql/classify';
import { insertParts, type InsertParts } from './sql/insert-parts';
import { Rewritten } from './sql/rewrite';
import { planUpsert } from './upsert';

function checkBudget({ context }: Run): void {
  if (context.settings.get('cassiopeia.ru.budget') !== 'none') {
    throw new CassiopeiaError(
      'setting',
      "Spark's connector does not count request units, so it cannot keep to a budget. To run without one, SET cassiopeia.ru.budget=none.",
    );
  }
  if (typeof context.settings.get('cassiopeia.ru.perSecond') === 'number')
    context.warn('cassiopeia.ru.perSecond has no effect on Spark. Slow it with spark.cassandra.input.readsPerSec.');
}

/** Gives `work` the statement as Spark is to read it, and points Spark's errors into the text. */
async function withSql<T>(
  { text, span }: SparkStatement,
  spark: SparkSession,
  { session, context }: Run,
  work: (sql: string) => Promise<T>,
): Promise<T> {
  const rewritten = new Rewritten(text, span);
  try {
    return await spark.inState(session.keyspace, context, () => work(rewritten.sql));
  } catch (error) {
    throw rewritten.located(error);
  }
}

const explained = async (plan: PlanDescription, run: Run): Promise<Answer> => ({
  ...(await listing(run, ['plan'], [[plan.text]])),
  plan,
  explained: true,
});

function runQuery(statement: SparkStatement, spark: SparkSession, run: Run): Promise<Answer> {
  const { explain } = statement;
  const { client } = spark;
  return withSql(statement, spark, run, async (sql) => {
    const describe = await readPlan(await client.explain(sql, 'SIMPLE', run.context), run);
    if (explain === 'SIMPLE') return explained(describe(), run);
    if (explain && explain !== 'ANALYZE')
      return explained({ ...describe(), text: (await client.explain(sql, explain, run.context)).trim() }, run);
    checkBudget(run);
    const replies = client.execute(sql, run.context);
    if (explain) return explained(describe(await measure(replies, run)), run);
    const { result, measured } = await storeReplies(replies, run);
    return { result, plan: describe(measured) };
  });
}

async function explainInsert(statement: SparkStatement, spark: SparkSession, run: Run): Promise<PlanDescription> {
  const parts = insertParts(statement);
  return spark.inState(run.session.keyspace, run.context, async () => {
    const { sql } = await planUpsert(statement, parts, spark, run);
    const [[text] = []] = await spark.command(`EXPLAIN ${sql}`, run.context);
    return (await readPlan(spark.client.redact(text as string), run))();
  });
}

async function upsert(statement: SparkStatement, parts: InsertParts, spark: SparkSession, run: Run): Promise<Answer> {
  const { context } = run;
  const { sql, table, rowCount, query } = await planUpsert(statement, parts, spark, run);
  if (query) await readPlan(await spark.client.explain(query, 'SIMPLE', context), run);
  try {
    await spark.command(sql, context);
  } catch (error) {
    const { code, message } = toFailure(error);
    if (code === 'syntax' || code === 'analysis') throw error;
    throw new CassiopeiaError(code, `${message} Some rows may have been written to ${table}.`);
  } finally {
    await run.invalidate();
  }
  context.meter.add('rowsWritten', rowCount ?? 0);
  const rows = rowCount === undefined ? "the query's rows" : counted(rowCount, 'row');
  return { summary: `Upserted ${rows} into ${table} on Spark.` };
}

async function runInsert(statement: SparkStatement, spark: SparkSession, run: Run): Promise<Answer> {
  if (statement.explain) return explained(await explainInsert(statement, spark, run), run);
  checkWritable(run);
  checkBudget(run);
  const parts = insertParts(statement);
  const { session, context } = run;
  const withOptions = context.part(context.meter, context.settings.withAll(parts.options));
  return spark.inState(session.keyspace, withOptions, () => upsert(statement, parts, spark, run));
}

function runCommand(statement: SparkStatement, spark: SparkSession, run: Run): Promise<Answer> {
  const known = statement.parsed ?? commandHead(statement);
  if (statement.kind === 'other' && !dropsTemporaryView(known, spark)) checkWritable(run);
  if (known?.kind === 'cache') checkBudget(run);
  return withSql(statement, spark, run, async (sql) => {
    const { result } = await storeReplies(spark.client.execute(sql, run.context), { ...run, firstRows: undefined });
    return result ? { result } : { summary: noteCommand(known, spark, run.session.keyspace) };
  });
}

export async function runOnSpark(text: string, spark: SparkSession, run: Run): Promise<Answer> {
  const parsed = parsedIfKnown(text);
  const beside = parsed && runBesideSpark(text, parsed, spark, run);
  if (beside) return beside;
  const statement = classify(text, parsed);
  if (statement.kind === 'query') return runQuery(statement, spark, run);
  if (statement.kind === 'insert') return runInsert(statement, spark, run);
  // After a comment, a statement of the session's would otherwise change Spark's behind the engine's back.
  const bareText = text.slice(statement.span.start, statement.span.end);
  const bare = parsedIfKnown(bareText);
  return (bare && runBesideSpark(bareText, bare, spark, run)) ?? runCommand(statement, spark, run);
}

export async function previewOnSpark(
  text: string,
  spark: SparkSession,
  run: Run,
): Promise<{ columns: ResultColumn[]; plan?: PlanDescription }> {
  const parsed = parsedIfKnown(text);
  if (parsed && ['cql', 'set', 'reset'].includes(parsed.kind)) return { columns: [] };
  const statement = classify(text, parsed);
  if (statement.explain && statement.explain !== 'ANALYZE') return { columns: [] };
  if (statement.kind === 'insert') return { columns: [], plan: await explainInsert(statement, spark, run) };
  if (statement.kind !== 'query') return { columns: [] };
  return withSql(statement, spark, run, async (sql) => ({
    columns: (await spark.client.columns(sql, run.context)).map(resultColumn),
    plan: (await readPlan(await spark.client.explain(sql, 'SIMPLE', run.context), run))(),
  }));
}
