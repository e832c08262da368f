import type { PlanDescription } from './plan';
import type { ResultColumn, RowWindow } from './results';

/** A button. The page sends back its id, and only the extension knows what it does. */
export interface PageAction {
  readonly id: string;
  readonly label: string;
  /** A codicon's name. */
  readonly icon: string;
}

export interface ResultTab {
  readonly id: string;
  readonly title: string;
  /** The start of the statement, on one line. */
  readonly statement: string;
  readonly connection: { readonly name: string; readonly color?: string };
  /** Absent when the plan is the whole answer. */
  readonly grid?: { readonly columns: readonly ResultColumn[]; readonly rowCount: number; readonly complete: boolean };
  readonly plan?: PlanDescription;
  /** Such as `5 rows` and `12 ms`. */
  readonly figures: readonly string[];
  readonly warnings: readonly string[];
  readonly pinned: boolean;
  readonly actions: readonly PageAction[];
}

/** The line of a statement that holds an error, parted around the error. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export interface PageMessage {
  readonly id: string;
  readonly severity: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly excerpt: Excerpt;
  readonly figures: readonly string[];
  readonly actions: readonly PageAction[];
}

export interface PageActivity {
  readonly id: string;
  readonly label: string;
  readonly figures: readonly string[];
}

export const MESSAGES_TAB = 'messages';

export interface PageState {
  readonly tabs: readonly ResultTab[];
  readonly messages: readonly PageMessage[];
  /** How many earlier messages of a long script are no longer kept. */
  readonly droppedMessages: number;
  readonly activities: readonly PageActivity[];
  /** A tab's id, or `MESSAGES_TAB`. */
  readonly selected: string;
}

/** Both ends are included. */
export interface CellRange {
  readonly tabId: string;
  readonly firstRow: number;
  readonly lastRow: number;
  readonly firstColumn: number;
  readonly lastColumn: number;
}

/** What the results page asks of the extension. */
export interface PageRequests {
  'page/state': { params: object; result: PageState };
  'tab/rows': { params: { tabId: string; offset: number; count: number }; result: RowWindow };
  'tab/select': { params: { tabId: string }; result: void };
  'tab/pin': { params: { tabId: string; pinned: boolean }; result: void };
  'tab/close': { params: { tabId: string }; result: void };
  'tab/copyPlan': { params: { tabId: string }; result: void };
  'cells/select': { params: CellRange; result: void };
  'cells/copy': { params: object; result: void };
  'cells/open': { params: object; result: void };
  'action/run': { params: { actionId: string }; result: void };
  'activity/cancel': { params: { activityId: string }; result: void };
}

/** The notification that brings the page a new `PageState`. */
export const STATE_CHANGED = 'page/stateChanged';
