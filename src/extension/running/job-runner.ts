import * as vscode from 'vscode';
import { type Failure, toFailure } from '../../protocol/failure';
import type { StatementRequest } from '../../protocol/requests';
import type { StatementOutcome } from '../../protocol/results';
import type { Connections } from '../connections/connections';
import { withEngine } from '../spark/engine-choice';
import type { Activities, Activity } from './activities';
import { confirmDestruction, RowConfirmations } from './confirmations';
import { clarified } from './cql-mistakes';
import { budgetSettings, type FullScanWarning } from './full-scan-warning';
import type { Job, JobStatement } from './job';
import { onlyReads } from './statement-kinds';

/** Enough to fill the grid and scroll a little, and well within a server's first page. */
const FIRST_ROWS = 500;

export interface StatementEvent {
  readonly job: Job;
  readonly statement: JobStatement;
}

function charged<T extends { readonly requestCharge?: number | null }>(account: T, more: number | undefined): T {
  return more === undefined ? account : { ...account, requestCharge: (account.requestCharge ?? 0) + more };
}

/** Runs jobs, and tells whoever listens what came of each statement. It shows nothing itself. */
export class JobRunner implements vscode.Disposable {
  private readonly started = new vscode.EventEmitter<Job>();
  private readonly succeeded = new vscode.EventEmitter<StatementEvent & { outcome: StatementOutcome }>();
  private readonly failed = new vscode.EventEmitter<StatementEvent & { failure: Failure; skipped: number }>();
  private readonly ended = new vscode.EventEmitter<Job>();
  readonly onDidStart = this.started.event;
  readonly onDidSucceed = this.succeeded.event;
  readonly onDidFail = this.failed.event;
  readonly onDidEnd = this.ended.event;

  constructor(
    private readonly connections: Connections,
    private readonly activities: Activities,
    private readonly fullScanWarning: FullScanWarning,
  ) {}

  /** `signal` cancels it, as the user can in the status bar. */
  async run(requested: Job, signal?: AbortSignal): Promise<void> {
    let job = await withEngine(this.connections, requested);
    const { engine, sessions } = this.connections;
    let session = await sessions.specFor(job.connection, job.onSpark);
    // A read-only connection refuses the statement, so there is nothing to ask.
    const mayWrite = !job.explain && !(session.connection.kind === 'server' && session.connection.readOnly);
    if (mayWrite) await confirmDestruction(job);
    const confirmations = mayWrite ? new RowConfirmations(engine, job) : undefined;
    this.started.fire(job);
    const { statements, dialect } = job;
    // A result that reads on later would show what the statements after it wrote, so such a one is read whole.
    const lastChange = statements.findLastIndex(({ text }) => !onlyReads(text, dialect));

    await this.activities.track(`Running on ${job.connection}`, async (tracked) => {
      const activity = signal ? { ...tracked, signal: AbortSignal.any([tracked.signal, signal]) } : tracked;
      for (const [index, statement] of statements.entries()) {
        if (statements.length > 1) activity.begin(`Running ${index + 1} of ${statements.length} on ${job.connection}`);
        const firstRows = job.readAll || index < lastChange ? undefined : FIRST_ROWS;
        const request = { session, text: statement.text, dialect, firstRows };
        let countCharge: number | undefined;
        try {
          activity.signal.throwIfAborted();
          // The job carries the budget, so that it also holds for whatever is run again from a result.
          if (!job.explain && job.budget === undefined)
            job = { ...job, budget: await this.fullScanWarning.check(job.connection, request, activity) };
          const settings = budgetSettings(job.budget);
          await confirmations?.check({ ...request, settings }, index, activity, (charge) => (countCharge = charge));
          const outcome = await (job.explain
            ? this.explain(request, activity)
            : engine.request('statement/run', { ...request, settings }, activity));
          if (!job.explain) {
            sessions.noteState(job.connection, outcome, job.onSpark);
            session = { ...session, keyspace: outcome.keyspace, changedSettings: outcome.changedSettings };
          }
          this.succeeded.fire({ job, statement, outcome: { ...outcome, stats: charged(outcome.stats, countCharge) } });
        } catch (error) {
          const failure = await clarified(engine, request, toFailure(error), activity.signal);
          this.failed.fire({
            job,
            statement,
            failure: charged(failure, countCharge),
            skipped: statements.length - index - 1,
          });
          return;
        }
      }
    });
    this.ended.fire(job);
  }

  dispose(): void {
    vscode.Disposable.from(this.started, this.succeeded, this.failed, this.ended).dispose();
  }

  private async explain(request: StatementRequest, activity: Activity): Promise<StatementOutcome> {
    const startedAt = Date.now();
    const whole = { ...request, firstRows: undefined };
    const { plan, columns } = await this.connections.engine.request('statement/preview', whole, activity);
    const elapsedMs = Date.now() - startedAt;
    return {
      plan,
      columns,
      summary: 'This statement has no plan to show. It was not run.',
      explained: true,
      rowCount: 0,
      complete: true,
      stats: { rowsRead: 0, rowsWritten: 0, pages: 0, retries: 0, requestCharge: null, elapsedMs },
      warnings: [],
      schemaChanged: false,
    };
  }
}
