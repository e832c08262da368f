import * as vscode from 'vscode';
import type { TableSummary } from '../../protocol/schema';
import type { Connections } from '../connections/connections';
import { pickConnection } from '../connections/pick-connection';
import { tableIcon, type TableNode } from '../explorer/nodes';
import { shownKeyspaces } from '../explorer/schema-tree';
import { pick, refuse } from '../ui/prompts';

async function listTables({ engine, sessions }: Connections, connection: string): Promise<TableSummary[]> {
  const session = await sessions.specFor(connection);
  const shown = new Set(shownKeyspaces(await engine.request('schema/keyspaces', { session })).map(({ name }) => name));
  return (await engine.request('schema/allTables', { session })).filter(({ keyspace }) => shown.has(keyspace));
}

/** Searches every table of the connection that the status bar shows. */
export async function pickTable(connections: Connections, title: string): Promise<TableNode> {
  const shown = connections.chosen.get(vscode.window.activeTextEditor?.document.uri);
  const profile = shown ?? (await pickConnection(connections));
  const progress = { location: vscode.ProgressLocation.Window, title: 'Reading the list of tables' };
  const tables = await vscode.window.withProgress(progress, () => listTables(connections, profile.name));
  if (tables.length === 0) refuse(`${profile.name} has no tables yet.`);
  const choices = tables.map((table) => ({
    label: `${table.keyspace}.${table.name}`,
    icon: tableIcon(table),
    value: table,
  }));
  return { kind: 'table', profile, table: await pick(title, `Choose a table on ${profile.name}`, choices) };
}
