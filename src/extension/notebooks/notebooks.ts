import * as vscode from 'vscode';
import { type Connections, iconOf } from '../connections/connections';
import { NOTEBOOK_TYPE } from '../documents/query-files';
import type { Activities } from '../running/activities';
import type { JobRunner } from '../running/job-runner';
import { registerCommands } from '../ui/commands';
import { withoutIcons } from '../ui/plain-text';
import { addSample } from '../connections/save-connection';
import type { Profile } from '../connections/profile';
import { HeldResults } from './held-results';
import { Kernel } from './kernel';
import { serializer } from './serializer';

/** Under each cell that can run: where it would. */
function showCellConnections({ chosen }: Connections): vscode.Disposable {
  return vscode.notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
    onDidChangeCellStatusBarItems: chosen.onDidChange,
    provideCellStatusBarItems: ({ kind, notebook }) => {
      if (kind !== vscode.NotebookCellKind.Code) return [];
      const profile = chosen.get(notebook.uri);
      const text = profile ? `$(${iconOf(profile).id}) ${withoutIcons(profile.name)}` : '$(plug) Choose Connection';
      return Object.assign(new vscode.NotebookCellStatusBarItem(text, vscode.NotebookCellStatusBarAlignment.Right), {
        tooltip: "The notebook's connection. Click to change.",
        command: { title: 'Choose Connection', command: 'cassiopeia.chooseConnection', arguments: [notebook.uri] },
      });
    },
  });
}

/** What `runners.cells` runs is shown in a cell, and what `runners.results` runs in the Results view. */
export function registerNotebooks(
  connections: Connections,
  activities: Activities,
  runners: { readonly cells: JobRunner; readonly results: JobRunner },
  extensionUri: vscode.Uri,
): vscode.Disposable {
  const results = new HeldResults(connections.engine, activities, runners.results);

  async function open(data: vscode.NotebookData, profile: Profile | undefined): Promise<void> {
    const notebook = await vscode.workspace.openNotebookDocument(NOTEBOOK_TYPE, data);
    if (profile) await connections.chosen.set(profile.name, notebook.uri);
    await vscode.window.showNotebookDocument(notebook);
  }

  return vscode.Disposable.from(
    results,
    new Kernel(connections, runners.cells, results),
    // Rows may be private, and would make every run a change to the file.
    vscode.workspace.registerNotebookSerializer(NOTEBOOK_TYPE, serializer, { transientOutputs: true }),
    showCellConnections(connections),
    registerCommands({
      newNotebook: (node?: { profile?: Profile }) => {
        const cell = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, '', 'sql');
        return open(new vscode.NotebookData([cell]), node?.profile ?? connections.chosen.get());
      },
      // It writes, so it starts on the sample whatever the connection in use.
      openBooksNotebook: async () => {
        const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, 'examples/books.cqlnb'));
        await open(serializer.deserializeNotebook(bytes), await addSample(connections));
      },
    }),
  );
}
