import * as vscode from 'vscode';
import { counted } from '../../language/counts';
import type { Arrangement } from '../../protocol/result-requests';
import type { RowWindow } from '../../protocol/results';
import type { HeldChange } from '../../protocol/results-page';
import type { Activities } from '../running/activities';
import { costFigures, requestUnits } from '../ui/figures';
import { showFailure } from '../ui/notifications';
import { confirm } from '../ui/prompts';
import { isAsRead } from './held-result';
import type { ResultBoard, Tab } from './result-board';

/** A query that cost more request units than this is not run again unasked. */
const MOST_CHARGE_REPEATED = 1000;

/** What the user does to a result, with the questions and the progress that go with it. */
export class TabActions {
  constructor(
    private readonly board: ResultBoard,
    private readonly activities: Activities,
  ) {}

  rows({ result }: Tab, offset: number, count: number): Promise<RowWindow> {
    const { complete, rowCount } = result.outcome;
    if (complete || offset + count <= rowCount) return result.rows(offset, count, 'grid');
    return this.activities.track('Reading more rows', (activity) => result.rows(offset, count, 'grid', activity));
  }

  async arrange({ result, title }: Tab, arrangement: Arrangement): Promise<void> {
    const { complete, rowCount, stats } = result.outcome;
    if (!complete && !isAsRead(arrangement)) {
      await result.check(arrangement);
      const cost = stats.requestCharge === null ? '' : `, for ${requestUnits(stats.requestCharge)}`;
      await confirm(
        `Read the rest of ${title} first?`,
        `A sort or filter covers the whole result, and only its first ${counted(rowCount, 'row')} have been read${cost}. ` +
          'The rest may be all of a large table. A WHERE in the query can read less.',
        'Read All Rows',
      );
    }
    const label = complete ? 'Sorting and filtering' : 'Reading all rows';
    await this.activities.track(label, (activity) => result.arrange(arrangement, activity));
  }

  async refresh({ result, edits }: Tab): Promise<void> {
    const session = await result.origin.session();
    await this.activities.track(`Running on ${result.origin.connection}`, (activity) =>
      result.refresh(session, activity),
    );
    await edits.examine();
  }

  async save(tab: Tab): Promise<readonly HeldChange[]> {
    const { result, edits, statement, connection } = tab;
    const { failures, warnings, stats } = await this.activities.track(`Saving to ${connection.name}`, (activity) =>
      edits.save(activity),
    );
    const unsaved = edits.changes.length;
    const saved = failures.length - unsaved;
    const target = edits.editability?.target;
    const text = `Saved ${unsaved > 0 ? `${saved} of ` : ''}${counted(failures.length, 'change')} to ${target?.keyspace}.${target?.table}.`;
    const message = { excerpt: { before: statement, marked: '', after: '' }, actions: [] };
    this.board.addMessage({
      ...message,
      severity: unsaved > 0 ? 'warning' : 'info',
      text,
      figures: costFigures(stats),
    });
    for (const warning of warnings)
      this.board.addMessage({ ...message, severity: 'warning', text: warning, figures: [] });
    vscode.window.setStatusBarMessage(`Saved ${counted(saved, 'change')}`, 3000);
    const cheap = (result.outcome.stats.requestCharge ?? 0) <= MOST_CHARGE_REPEATED;
    if (saved > 0 && cheap && result.origin.query) await this.refresh(tab).catch(showFailure);
    return edits.changes;
  }

  async export({ result, title }: Tab): Promise<void> {
    const target = {
      connectionId: result.origin.connection,
      resultId: result.shownId,
      name: title.replace(/^\d+: /, ''),
    };
    await vscode.commands.executeCommand('cassiopeia.exportResult', target);
    await result.catchUp();
  }

  async close({ id, title, edits }: Tab): Promise<void> {
    const unsaved = counted(edits.changes.length, 'unsaved change');
    if (edits.changes.length > 0) await confirm(`Close ${title}?`, `Its ${unsaved} will be lost.`, 'Discard and Close');
    this.board.close(id);
  }
}
