import * as vscode from 'vscode';
import { readNotebook, writeNotebook } from './notebook-text';

const { Code, Markup } = vscode.NotebookCellKind;

export const serializer = {
  deserializeNotebook(bytes: Uint8Array): vscode.NotebookData {
    const { cells, lineEnd } = readNotebook(bytes);
    const data = cells.map(
      ({ language, text }) => new vscode.NotebookCellData(language === 'markdown' ? Markup : Code, text, language),
    );
    return Object.assign(new vscode.NotebookData(data), { metadata: { lineEnd } });
  },
  serializeNotebook: ({ cells, metadata }: vscode.NotebookData): Uint8Array =>
    writeNotebook({
      cells: cells.map(({ kind, languageId, value }) => ({
        language: kind === Markup ? 'markdown' : languageId,
        text: value,
      })),
      lineEnd: metadata?.lineEnd === '\r\n' ? '\r\n' : '\n',
    }),
} satisfies vscode.NotebookSerializer;
