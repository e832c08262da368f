import type { PlanStep } from '../../protocol/plan';
import type { Dialect, StatementPreview } from '../../protocol/results';
import { MAX_NESTING, checkStatementSize, pastLimit } from '../limits';
import { selectAllFrom } from '../syntax/builders';
import { parseStatement } from '../syntax/parser';
import { runCql, runOnServer } from './cql-statements';
import { analyzeQuery, explainQuery } from './queries';
import { resultColumn, type Answer, type Run } from './run';
import { runSql } from './sql-statements';
import { explainWrite } from './writes';

/** Views within views can nest deeper than any one statement may. */
async function withinLimits<T>(text: string, work: () => Promise<T>): Promise<T> {
  checkStatementSize(text);
  try {
    return await work();
  } catch (error) {
    throw error instanceof RangeError && error.message.includes('call stack')
      ? pastLimit('levels of nesting', MAX_NESTING)
      : error;
  }
}

export function runStatement(text: string, dialect: Dialect, run: Run): Promise<Answer> {
  return withinLimits(text, () => {
    if (dialect === 'cql') return runCql(text, run);
    const statement = parseStatement(text);
    return statement.kind === 'cql' ? runOnServer(text, run) : runSql(statement, run);
  });
}

const fullScansIn = (step: PlanStep): string[] => [
  ...(step.scan?.fullScan ? [step.scan.table] : []),
  ...step.children.flatMap(fullScansIn),
];

export function previewStatement(text: string, dialect: Dialect, run: Run): Promise<StatementPreview> {
  return withinLimits(text, async () => {
    const written = dialect === 'sql' ? parseStatement(text) : undefined;
    const statement = written?.kind === 'explain' && written.analyze ? written.statement : written;
    const loaded =
      statement?.kind === 'cache' && !statement.lazy
        ? (statement.query ?? selectAllFrom({ kind: 'table', ...statement.name }))
        : undefined;
    const query = statement?.kind === 'query' ? statement.query : loaded;
    const analyzed = query && (await analyzeQuery(query, run));
    const writes = statement?.kind === 'insert' || statement?.kind === 'update' || statement?.kind === 'delete';
    const plan = analyzed ? await explainQuery(analyzed, run) : writes ? await explainWrite(statement, run) : undefined;
    const { cosmos } = await run.session.source.server(run.context);
    return {
      columns: (!loaded && analyzed?.query.columns.map(resultColumn)) || [],
      plan,
      cosmos,
      fullScans: plan ? [...new Set(fullScansIn(plan.root))] : [],
    };
  });
}
