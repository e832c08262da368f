import * as vscode from 'vscode';
import type { Connections } from '../connections/connections';
import { pickConnection } from '../connections/pick-connection';
import { answered } from '../ui/prompts';

async function offerTrust(): Promise<void> {
  const message = 'In Restricted Mode, files run only on the sample. Trust this workspace to run them on a server.';
  if (await vscode.window.showWarningMessage(message, 'Manage Workspace Trust')) {
    await vscode.commands.executeCommand('workbench.trust.manage');
  }
}

/** The name of the connection that a file or a notebook is about to run on, which it then remembers. */
export async function connectionToRun(connections: Connections, file: vscode.Uri): Promise<string> {
  const profile = connections.chosen.get(file) ?? (await pickConnection(connections));
  const barred = !vscode.workspace.isTrusted && profile.kind === 'server';
  if (barred) void offerTrust();
  const name = answered(barred ? undefined : profile.name);
  await connections.chosen.set(name, file);
  return name;
}
