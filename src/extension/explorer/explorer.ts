import * as vscode from 'vscode';
import { sqlName } from '../../language/quoting';
import type { Connections } from '../connections/connections';
import { pickTable } from '../queries/pick-table';
import type { JobRunner } from '../running/job-runner';
import { registerCommands } from '../ui/commands';
import type { ColumnNode, KeyspaceNode, TableNode } from './nodes';
import { SchemaTree } from './schema-tree';

function nameOf(node: KeyspaceNode | TableNode | ColumnNode): string {
  if (node.kind === 'table') return `${sqlName(node.table.keyspace)}.${sqlName(node.table.name)}`;
  return sqlName(node.kind === 'keyspace' ? node.keyspace.name : node.column.name);
}

/** The sidebar's tree, with the commands that are about the tree itself. */
export function registerExplorer(connections: Connections, runner: JobRunner): vscode.Disposable {
  const tree = new SchemaTree(connections);
  const view = vscode.window.createTreeView('cassiopeia.explorer', { treeDataProvider: tree, showCollapseAll: true });
  return vscode.Disposable.from(
    tree,
    view,
    connections.profiles.onDidChange(() => tree.redraw()),
    runner.onDidSucceed(({ job, outcome }) => outcome.schemaChanged && tree.refresh(job.connection)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration('cassiopeia.showSystemKeyspaces')) tree.redraw();
    }),
    registerCommands({
      refresh: () => tree.refresh(),
      revealConnection: async (name: string) => {
        const profile = connections.profiles.find(name);
        if (profile && view.visible) await view.reveal({ kind: 'connection', profile }, { expand: true });
      },
      copyName: (node: KeyspaceNode | TableNode | ColumnNode) => vscode.env.clipboard.writeText(nameOf(node)),
      goToTable: async () => {
        const node = await pickTable(connections, 'Go to Table');
        await view.reveal(node, { expand: true, focus: true });
        await vscode.commands.executeCommand('cassiopeia.showRows', node);
      },
    }),
  );
}
