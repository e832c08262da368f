import * as vscode from 'vscode';
import { withoutLinks } from '../ui/plain-text';
import { type Profile, readProfile, toSetting } from './profile';

/** Only the user's own value counts: a workspace can neither add a connection nor redirect one. */
function storedEntries(): readonly unknown[] {
  const value = vscode.workspace.getConfiguration('cassiopeia').inspect('connections')?.globalValue ?? [];
  return Array.isArray(value) ? value : [value];
}

const nameOf = (entry: unknown): unknown => (entry as { name?: unknown } | null)?.name;

async function reportProblem(problem: string): Promise<void> {
  if (await vscode.window.showWarningMessage(withoutLinks(problem), 'Open Settings')) {
    const revealSetting = { key: 'cassiopeia.connections' };
    await vscode.commands.executeCommand('workbench.action.openSettingsJson', { revealSetting });
  }
}

function readProfiles(): Profile[] {
  const profiles: Profile[] = [];
  storedEntries().forEach((entry, index) => {
    const taken = profiles.some(({ name }) => name === nameOf(entry));
    const profile = taken ? { problem: 'an earlier one has the same name' } : readProfile(entry);
    if ('problem' in profile) {
      void reportProblem(`Entry ${index + 1} of cassiopeia.connections is left out: ${profile.problem}.`);
    } else profiles.push(profile);
  });
  return profiles;
}

/** The connections in the user's settings. */
export class Profiles implements vscode.Disposable {
  private profiles = readProfiles();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly listener = vscode.workspace.onDidChangeConfiguration((event) => {
    if (!event.affectsConfiguration('cassiopeia.connections')) return;
    this.profiles = readProfiles();
    this.changed.fire();
  });

  all(): readonly Profile[] {
    return this.profiles;
  }

  find(name: string | undefined): Profile | undefined {
    return this.profiles.find((profile) => profile.name === name);
  }

  /** Counts the entries that could not be read too, so that saving never overwrites one. */
  isTaken(name: string): boolean {
    return storedEntries().some((entry) => nameOf(entry) === name);
  }

  freeName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.isTaken(name); count++) name = `${wanted} ${count}`;
    return name;
  }

  async save(profile: Profile, formerName = profile.name): Promise<void> {
    const entries = storedEntries();
    const index = entries.findIndex((entry) => nameOf(entry) === formerName);
    await this.store(index < 0 ? [...entries, toSetting(profile)] : entries.with(index, toSetting(profile)));
  }

  async remove(name: string): Promise<void> {
    await this.store(storedEntries().filter((entry) => nameOf(entry) !== name));
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }

  private async store(entries: readonly unknown[]): Promise<void> {
    const configuration = vscode.workspace.getConfiguration('cassiopeia');
    await configuration.update('connections', entries, vscode.ConfigurationTarget.Global);
  }
}
