import * as vscode from 'vscode';
import { type ScriptStatement, splitStatements } from '../../language/statements';
import type { Dialect } from '../../protocol/results';
import { dialectOf, LONGEST_HELPED_FILE, notebookOf } from './query-files';

export interface PlacedStatement extends ScriptStatement {
  readonly dialect: Dialect;
  readonly document: vscode.TextDocument;
}

/** The documents that are read as one script: a file alone, or the cells of a notebook. */
export const scriptOf = (document: vscode.TextDocument): vscode.TextDocument[] =>
  notebookOf(document.uri)
    ?.getCells()
    .map((cell) => cell.document) ?? [document];

export function statementsOf(document: vscode.TextDocument): PlacedStatement[] {
  const dialect = dialectOf(document);
  const text = document.getText();
  if (!dialect || text.length > LONGEST_HELPED_FILE) return [];
  return splitStatements(text, dialect).map((statement) => ({ ...statement, dialect, document }));
}

export function rangeIn({ document, start }: PlacedStatement, span: { start: number; end: number }): vscode.Range {
  return new vscode.Range(document.positionAt(start + span.start), document.positionAt(start + span.end));
}
