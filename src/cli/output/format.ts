import type { Position } from '../../language/positions';
import type { Failure } from '../../protocol/failure';
import type { CellFormat, ResultState, RowWindow, StatementOutcome } from '../../protocol/results';

/** The text of one statement's result, piece by piece. */
export interface ResultPrinter {
  /** Called at least once for a statement that has a result. */
  rows(rows: RowWindow['rows']): string;
  end(state: ResultState): string;
}

/** A value of `--format`. */
export interface Format {
  readonly cells: CellFormat;
  begin(outcome: StatementOutcome): ResultPrinter;
  /** What standard output gets of a failure, besides the report on standard error. */
  failure?(failure: Failure, position: Position): string;
}
