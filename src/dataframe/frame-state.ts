import type { Runner, Settings } from './runner';
import { isWhole, type Select, selectLines } from './select';

/** What a frame is made of. */
export interface FrameState {
  readonly runner: Runner;
  readonly select: Select;
  /** A reader's options, which go with every statement on the frame. */
  readonly settings: Settings;
  /** The text of `session.sql`, until a step is added. */
  readonly asWritten?: string;
  /** The rows of `createDataFrame`, until a step is added: SQL for the list of names, and a line for each row. */
  readonly values?: { readonly names: string; readonly lines: readonly string[] };
}

export const frameSql = ({ select, asWritten }: FrameState): string => asWritten ?? selectLines(select).join('\n');

/** The name of the table or view, if the frame is all of one. */
export const wholeTableOf = ({ select }: FrameState): string | undefined =>
  isWhole(select) && select.from.kind === 'table' ? select.from.lines[0] : undefined;
