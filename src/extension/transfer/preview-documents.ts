import * as vscode from 'vscode';
import { PreviewButtons } from './preview-buttons';
import type { PreviewAction, PreviewLine } from './preview-text';

export const PREVIEW_SCHEME = 'cassiopeia-import';

const tabsOf = (uri: vscode.Uri): vscode.Tab[] =>
  vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());

function marksOf(lines: readonly PreviewLine[]): vscode.Diagnostic[] {
  return lines.flatMap(({ text, severity }, line) => {
    if (!severity) return [];
    const range = new vscode.Range(line, text.search(/\S/), line, text.length);
    const level = severity === 'error' ? vscode.DiagnosticSeverity.Error : vscode.DiagnosticSeverity.Warning;
    return [Object.assign(new vscode.Diagnostic(range, text.trim(), level), { source: 'Cassiopeia' })];
  });
}

/** Shows previews as read-only documents, with their buttons as CodeLenses and their faults underlined. */
export class PreviewDocuments implements vscode.Disposable {
  private readonly contents = new Map<string, readonly PreviewLine[]>();
  private readonly buttons = new Map<string, PreviewButtons>();
  private readonly marks = vscode.languages.createDiagnosticCollection('cassiopeia-import');
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly lensesChanged = new vscode.EventEmitter<void>();
  private readonly closed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidClose = this.closed.event;
  private readonly registrations = vscode.Disposable.from(
    ...[this.marks, this.changed, this.lensesChanged, this.closed],
    vscode.workspace.registerTextDocumentContentProvider(PREVIEW_SCHEME, {
      onDidChange: this.changed.event,
      provideTextDocumentContent: (uri) =>
        this.linesOf(uri)
          ?.map(({ text }) => text)
          .join('\n') ?? 'This preview has ended. Start the import again.',
    }),
    vscode.languages.registerCodeLensProvider(
      { scheme: PREVIEW_SCHEME },
      {
        onDidChangeCodeLenses: this.lensesChanged.event,
        provideCodeLenses: ({ uri }) => this.buttons.get(uri.toString())?.lensesOf(this.linesOf(uri) ?? []),
      },
    ),
    // Marks that were set before the new text arrived would be moved by it.
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.mark(document.uri)),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      for (const { input } of closed) {
        if (input instanceof vscode.TabInputText && tabsOf(input.uri).length === 0) this.forget(input.uri);
      }
    }),
  );

  async open(
    uri: vscode.Uri,
    lines: readonly PreviewLine[],
    act: (action: PreviewAction) => Promise<void>,
  ): Promise<void> {
    this.buttons.set(uri.toString(), new PreviewButtons(act));
    this.update(uri, lines);
    await vscode.window.showTextDocument(uri, { preview: false });
  }

  update(uri: vscode.Uri, lines: readonly PreviewLine[]): void {
    this.contents.set(uri.toString(), lines);
    this.changed.fire(uri);
    this.mark(uri);
  }

  async close(uri: vscode.Uri): Promise<void> {
    this.forget(uri);
    await vscode.window.tabGroups.close(tabsOf(uri));
  }

  dispose(): void {
    vscode.Disposable.from(this.registrations, ...this.buttons.values()).dispose();
  }

  private linesOf(uri: vscode.Uri): readonly PreviewLine[] | undefined {
    return this.contents.get(uri.toString());
  }

  private mark(uri: vscode.Uri): void {
    const lines = this.linesOf(uri);
    if (!lines) return;
    this.marks.set(uri, marksOf(lines));
    this.lensesChanged.fire();
  }

  private forget(uri: vscode.Uri): void {
    if (!this.contents.delete(uri.toString())) return;
    this.buttons.get(uri.toString())?.dispose();
    this.buttons.delete(uri.toString());
    this.marks.delete(uri);
    this.closed.fire(uri);
  }
}
