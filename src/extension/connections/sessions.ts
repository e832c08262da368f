import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Connection, SessionSpec } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';
import { showFailure } from '../ui/commands';
import { ask, refuse } from '../ui/prompts';
import type { Passwords } from './passwords';
import { describeAddress, type Profile, type ServerProfile, toConnection } from './profile';
import type { Profiles } from './profiles';

export function askPassword(profile: ServerProfile): Promise<string> {
  return ask({
    title: `Connect to ${profile.name}`,
    prompt: `Password or account key of ${profile.username} at ${describeAddress(profile)}`,
    password: true,
    read: (text) => text || refuse('Enter the password or key.'),
  });
}

interface OpenSession {
  /** What the session was opened with. A change of colour keeps it; any other change ends it. */
  readonly origin: string;
  readonly spec: Promise<SessionSpec>;
  keyspace?: string;
}

const originOf = (profile: Profile | undefined): string => JSON.stringify({ ...profile, color: undefined });

/** One engine session for each connection, so that its files and commands share temporary views and caches. */
export class Sessions implements vscode.Disposable {
  private readonly open = new Map<string, OpenSession>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeKeyspace = this.changed.event;
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly engine: EngineApi,
    private readonly profiles: Profiles,
    private readonly passwords: Passwords,
  ) {
    this.listener = profiles.onDidChange(() => {
      for (const [name, { origin }] of this.open) if (origin !== originOf(profiles.find(name))) this.close(name);
    });
  }

  /** Goes by name, so that a button left from before a connection was made read-only cannot get round that. */
  async specFor(name: string): Promise<SessionSpec> {
    const profile = this.profiles.find(name) ?? refuse(`There is no connection called ${name}.`);
    const session = this.open.get(name) ?? { origin: originOf(profile), spec: this.newSpec(profile) };
    this.open.set(name, session);
    try {
      return { ...(await session.spec), keyspace: this.keyspaceOf(profile) };
    } catch (error) {
      this.open.delete(name);
      throw error;
    }
  }

  keyspaceOf(profile: Profile): string | undefined {
    return this.open.get(profile.name)?.keyspace ?? profile.keyspace;
  }

  /** Keeps what USE chose, for the status bar and for an engine that has to start again. */
  noteKeyspace(name: string, keyspace: string | undefined): void {
    const session = this.open.get(name);
    if (!session || session.keyspace === keyspace) return;
    session.keyspace = keyspace;
    this.changed.fire();
  }

  async connectionFor(profile: Profile): Promise<Connection> {
    if (profile.kind === 'sample') return { kind: 'sample' };
    if (profile.username === undefined) return toConnection(profile, undefined);
    let password = await this.passwords.get(profile);
    if (password === undefined) {
      password = await askPassword(profile);
      await this.passwords.set(profile, password);
    }
    return toConnection(profile, password);
  }

  close(name: string): void {
    const session = this.open.get(name);
    if (!session) return;
    this.open.delete(name);
    this.changed.fire();
    session.spec.then(({ id }) => this.engine.request('session/close', { sessionId: id })).catch(showFailure);
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }

  private async newSpec(profile: Profile): Promise<SessionSpec> {
    return { id: randomUUID(), connection: await this.connectionFor(profile), settings: profile.settings };
  }
}
