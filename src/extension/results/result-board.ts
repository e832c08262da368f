import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { EngineApi, RequestOptions } from '../../protocol/engine-api';
import type { CellFormat, RowWindow, StatementOutcome } from '../../protocol/results';
import {
  MESSAGES_TAB,
  type PageAction,
  type PageMessage,
  type PageState,
  type ResultTab,
} from '../../protocol/results-page';
import { costFigures, counted } from '../ui/figures';
import { refuse } from '../ui/prompts';

const MOST_TABS = 50;
const MOST_MESSAGES = 500;

export interface Action extends Omit<PageAction, 'id'> {
  readonly run: () => unknown;
  /** Offered only while the tab has rows left to read. */
  readonly whileIncomplete?: boolean;
}

export interface NewTab extends Pick<ResultTab, 'title' | 'statement' | 'connection'> {
  outcome: StatementOutcome;
  readonly actions: readonly Action[];
}

export interface NewMessage extends Omit<PageMessage, 'id' | 'actions'> {
  readonly actions: readonly Action[];
}

type Tab = NewTab & { readonly id: string; pinned: boolean };
type Message = NewMessage & { readonly id: string };

function describeActions({ id, actions }: Tab | Message, complete = true): PageAction[] {
  return actions.flatMap(({ label, icon, whileIncomplete }, index) =>
    whileIncomplete && complete ? [] : [{ id: `${id}/${index}`, label, icon }],
  );
}

function describeTab(tab: Tab): ResultTab {
  const { id, title, statement, connection, pinned, outcome } = tab;
  const { columns, rowCount, complete, stats, plan, warnings } = outcome;
  const grid = outcome.explained && plan ? undefined : { columns, rowCount, complete };
  const rows = complete ? counted(rowCount, 'row') : `First ${counted(rowCount, 'row')}; scroll for more`;
  const read = stats.rowsRead > rowCount && complete ? [`${counted(stats.rowsRead, 'row')} read`] : [];
  const figures = [...(grid ? [rows] : []), ...read, ...costFigures(stats)];
  const actions = describeActions(tab, complete);
  return { id, title, statement, connection, pinned, grid, plan, warnings, figures, actions };
}

/** What the results page shows. The rows stay in the engine, which keeps each result until its tab goes. */
export class ResultBoard implements vscode.Disposable {
  private tabs: Tab[] = [];
  private messages: Message[] = [];
  private droppedMessages = 0;
  private selected: string = MESSAGES_TAB;
  private charge: number | null = null;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly spent = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly onDidSpend = this.spent.event;

  constructor(private readonly engine: EngineApi) {}

  describe(): Omit<PageState, 'activities'> {
    const messages = this.messages.map((message) => ({ ...message, actions: describeActions(message) }));
    return {
      tabs: this.tabs.map(describeTab),
      messages,
      droppedMessages: this.droppedMessages,
      selected: this.selected,
    };
  }

  /** Makes way for a new run. Pinned tabs stay. */
  clear(): void {
    for (const { id } of this.tabs.filter((tab) => !tab.pinned)) this.close(id);
    this.messages = [];
    this.droppedMessages = 0;
    this.charge = null;
    this.select(MESSAGES_TAB);
  }

  addTab(tab: NewTab): void {
    const id = randomUUID();
    this.tabs.push({ ...tab, id, pinned: false });
    const unpinned = this.tabs.filter(({ pinned }) => !pinned);
    const oldest = unpinned.length > MOST_TABS ? unpinned[0] : undefined;
    if (oldest) {
      this.close(oldest.id);
      const text = `${oldest.title} was closed, since only the last ${MOST_TABS} results are kept.`;
      const excerpt = { before: oldest.statement, marked: '', after: '' };
      this.addMessage({ severity: 'warning', text, excerpt, figures: [], actions: oldest.actions.slice(-1) });
    }
    this.select(id);
  }

  addMessage(message: NewMessage): void {
    this.messages.push({ ...message, id: randomUUID() });
    if (this.messages.length > MOST_MESSAGES) {
      const unremarkable = this.messages.findIndex(({ severity }) => severity === 'info');
      this.messages.splice(Math.max(unremarkable, 0), 1);
      this.droppedMessages++;
    }
    this.changed.fire();
  }

  select(id: string): void {
    this.selected = id;
    this.changed.fire();
  }

  pin(id: string, pinned: boolean): void {
    this.tab(id).pinned = pinned;
    this.changed.fire();
  }

  close(id: string): void {
    const index = this.tabs.findIndex((tab) => tab.id === id);
    if (index < 0) return;
    const resultId = this.tabs.splice(index, 1)[0]?.outcome.resultId;
    // Closing fails only when the engine has stopped, and then the result is gone already.
    if (resultId) this.engine.request('result/close', { resultId }).catch(() => undefined);
    this.select(this.selected === id ? ((this.tabs[index] ?? this.tabs.at(-1))?.id ?? MESSAGES_TAB) : this.selected);
  }

  outcomeOf(id: string): StatementOutcome {
    return this.tab(id).outcome;
  }

  /** Reads on from the server when the window lies past the rows that the engine holds. */
  async rows(
    id: string,
    offset: number,
    count: number,
    format: CellFormat,
    options?: RequestOptions,
  ): Promise<RowWindow> {
    const tab = this.tab(id);
    const resultId = tab.outcome.resultId ?? refuse('This result has no rows.');
    const window = await this.engine.request('result/rows', { resultId, offset, count, format }, options);
    const { rowCount, complete, stats } = window;
    if (rowCount > tab.outcome.rowCount || (complete && !tab.outcome.complete)) {
      if (stats.requestCharge !== null) this.spend(stats.requestCharge - (tab.outcome.stats.requestCharge ?? 0));
      tab.outcome = { ...tab.outcome, rowCount, complete, stats };
      this.changed.fire();
    }
    return window;
  }

  async runAction(actionId: string): Promise<void> {
    const [ownerId, index] = actionId.split('/');
    await [...this.tabs, ...this.messages].find(({ id }) => id === ownerId)?.actions[Number(index)]?.run();
  }

  spend(requestCharge: number): void {
    this.charge = (this.charge ?? 0) + requestCharge;
    this.spent.fire();
  }

  /** Since the last run began. Null when the server reported none. */
  requestCharge(): number | null {
    return this.charge;
  }

  dispose(): void {
    this.changed.dispose();
    this.spent.dispose();
  }

  private tab(id: string): Tab {
    return this.tabs.find((tab) => tab.id === id) ?? refuse('This result has been closed.');
  }
}
