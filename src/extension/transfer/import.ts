import { basename, parse } from 'node:path';
import * as vscode from 'vscode';
import { FILE_EXTENSIONS } from '../../protocol/transfer-requests';
import type { Connections } from '../connections/connections';
import type { ExplorerNode } from '../explorer/nodes';
import { answered, confirm, refuse } from '../ui/prompts';
import { pickDestination, pickWritableConnection, writableProfile } from './destination';
import { IMPORTED_FORMATS, pathOf } from './files';
import type { Destination, ImportLoad } from './load';

async function askFile(): Promise<vscode.Uri> {
  const filters = { 'Data files': IMPORTED_FORMATS.flatMap((format) => FILE_EXTENSIONS[format]), 'All files': ['*'] };
  const options = { title: 'Import File', canSelectMany: false, filters };
  return answered((await vscode.window.showOpenDialog(options))?.[0]);
}

/** The engine reads the disk, which would lack what the user sees in the editor. */
async function saveIfEdited(uri: vscode.Uri): Promise<void> {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  if (!document?.isDirty) return;
  await confirm(`Save ${basename(uri.fsPath)} first?`, 'It has changes that are not saved.', 'Save');
  if (!(await document.save())) refuse('The file could not be saved.');
}

async function askDestination(connections: Connections, file: string, node?: ExplorerNode): Promise<Destination> {
  if (node?.kind === 'table') {
    return { connection: node.profile.name, keyspace: node.table.keyspace, table: node.table.name };
  }
  const { base, name } = parse(file);
  const title = `Import ${base}`;
  const connection =
    node?.profile.name ?? (await pickWritableConnection(connections, title, connections.chosen.get()?.name));
  const keyspace = node?.kind === 'keyspace' ? node.keyspace.name : undefined;
  return (await pickDestination(connections, { title, connection, keyspace, name })).into;
}

/** Asks for what the menu did not give: the file, the table, or both. */
export async function askImport(connections: Connections, target?: vscode.Uri | ExplorerNode): Promise<ImportLoad> {
  const node = target instanceof vscode.Uri || !target?.profile ? undefined : target;
  if (node) writableProfile(connections, node.profile.name);
  const uri = target instanceof vscode.Uri ? target : await askFile();
  const file = pathOf(uri);
  await saveIfEdited(uri);
  return { kind: 'import', file, into: await askDestination(connections, file, node), options: {} };
}
