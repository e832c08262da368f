import * as vscode from 'vscode';
import { type Connections, iconOf, themeColorOf } from '../connections/connections';
import { describeAddress } from '../connections/profile';
import { dialectOf } from '../documents/query-files';
import type { ResultBoard } from '../results/result-board';
import { showEngine } from '../spark/engine-status';
import { requestUnits } from '../ui/figures';
import { withoutIcons } from '../ui/plain-text';
import type { Activities } from './activities';

function createItem(id: string, name: string, priority: number, command: string): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(`cassiopeia.${id}`, vscode.StatusBarAlignment.Left, priority);
  return Object.assign(item, { name: `Cassiopeia ${name}`, command });
}

/** The connection and the engine that the active file, or else the next command, runs on. */
export function showConnectionStatus({ chosen, sessions }: Connections): vscode.Disposable {
  const item = createItem('connection', 'Connection', 2, 'cassiopeia.chooseConnection');
  const engineItem = createItem('engine', 'Engine', 1.5, 'cassiopeia.chooseEngine');
  const update = (): void => {
    showEngine(engineItem, chosen);
    const document = vscode.window.activeTextEditor?.document;
    const profile = chosen.get(document?.uri);
    const isCql = document !== undefined && dialectOf(document) === 'cql';
    if (profile) {
      const keyspace = sessions.keyspaceOf(profile, !isCql && chosen.isOnSpark(profile));
      const readOnly = profile.kind === 'server' && profile.readOnly;
      const label = withoutIcons(keyspace ? `${profile.name} / ${keyspace}` : profile.name);
      item.text = `$(${iconOf(profile).id}) ${label}${readOnly ? ' $(lock-small)' : ''}`;
      item.tooltip = `Cassiopeia: ${describeAddress(profile)}${readOnly ? ', read-only' : ''}. Click to change.`;
    } else {
      item.text = '$(plug) Choose Connection';
      item.tooltip = 'Cassiopeia has no connection for this file.';
    }
    item.color = profile && themeColorOf(profile);
    if (profile || isCql) item.show();
    else item.hide();
  };
  update();
  return vscode.Disposable.from(
    item,
    engineItem,
    chosen.onDidChange(update),
    sessions.onDidChangeKeyspace(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}

/** Progress while a statement runs; afterwards, the request units of the last run. */
export function showWorkStatus(activities: Activities, board: ResultBoard): vscode.Disposable {
  const item = createItem('work', 'Progress', 1, 'cassiopeia.cancel');
  const update = (): void => {
    const activity = activities.list().at(-1);
    const charge = board.requestCharge();
    if (activity) {
      item.text = `$(loading~spin) ${['Running', ...activity.figures].join(' · ')}`;
      item.tooltip = `${activity.label}. Click to cancel.`;
      item.command = 'cassiopeia.cancel';
    } else if (charge !== null) {
      item.text = `$(dashboard) ${requestUnits(charge)}`;
      item.tooltip = 'Request units that the last run spent';
      item.command = 'cassiopeia.results.focus';
    }
    if (activity || charge !== null) item.show();
    else item.hide();
  };
  return vscode.Disposable.from(item, activities.onDidChange(update), board.onDidSpend(update));
}
