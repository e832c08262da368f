import * as vscode from 'vscode';
import { formatStatement } from '../../language/format';
import type { ChosenConnection } from '../connections/chosen-connection';
import { isOurs } from '../documents/query-files';
import { rangeIn, statementsOf } from '../documents/scripts';

const provider: vscode.DocumentRangeFormattingEditProvider = {
  provideDocumentRangeFormattingEdits: (document, range, { insertSpaces, tabSize }) =>
    statementsOf(document).flatMap((statement) => {
      const whole = rangeIn(statement, { start: 0, end: statement.text.length });
      if (!whole.intersection(range)) return [];
      const formatted = formatStatement(statement.text, statement.dialect, insertSpaces ? ' '.repeat(tabSize) : '\t');
      return formatted === statement.text ? [] : [vscode.TextEdit.replace(whole, formatted)];
    }),
};

/** A formatter for all of .sql would compete with those of other databases, so it is offered file by file. */
export function registerFormatting(chosen: ChosenConnection): vscode.Disposable {
  let offered = '';
  let registration: vscode.Disposable | undefined;
  const update = (): void => {
    const ours = vscode.workspace.textDocuments.filter((document) => isOurs(document, chosen));
    const selector = ours.map(({ uri, languageId }) => ({
      scheme: uri.scheme,
      language: languageId,
      pattern: uri.fsPath,
    }));
    if (JSON.stringify(selector) === offered) return;
    offered = JSON.stringify(selector);
    registration?.dispose();
    registration = vscode.languages.registerDocumentRangeFormattingEditProvider(selector, provider);
  };
  update();
  return vscode.Disposable.from(
    { dispose: () => void registration?.dispose() },
    chosen.onDidChange(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidChangeTextDocument(update),
  );
}
