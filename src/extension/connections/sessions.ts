import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Connection, SessionSpec, SessionState } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';
import { sparkSpecFor } from '../spark/spark-spec';
import { showFailure } from '../ui/notifications';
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
  changedSettings?: SessionState['changedSettings'];
}

function originOf(profile: Profile | undefined, onSpark: boolean): string {
  return JSON.stringify({ ...profile, color: undefined, ...(!onSpark && { spark: undefined }) });
}

/** One session for each connection and engine, so that its files and commands share temporary views and caches. */
export class Sessions implements vscode.Disposable {
  private readonly local = new Map<string, OpenSession>();
  private readonly spark = new Map<string, OpenSession>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeKeyspace = this.changed.event;
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly engine: EngineApi,
    private readonly profiles: Profiles,
    private readonly passwords: Passwords,
  ) {
    this.listener = profiles.onDidChange(() => {
      for (const onSpark of [false, true]) {
        for (const [name, { origin }] of this.on(onSpark)) {
          if (origin !== originOf(profiles.find(name), onSpark)) this.end(name, onSpark);
        }
      }
    });
  }

  /** Goes by name, so that a button left from before a connection was made read-only cannot get round that. */
  async specFor(name: string, onSpark = false): Promise<SessionSpec> {
    const profile = this.profiles.find(name) ?? refuse(`There is no connection called ${name}.`);
    const open = this.on(onSpark);
    const session: OpenSession = open.get(name) ?? {
      origin: originOf(profile, onSpark),
      spec: this.newSpec(profile, onSpark),
      keyspace: this.keyspaceOf(profile),
    };
    open.set(name, session);
    try {
      const spec = await session.spec;
      return { ...spec, keyspace: this.keyspaceOf(profile, onSpark), changedSettings: session.changedSettings };
    } catch (error) {
      open.delete(name);
      throw error;
    }
  }

  /** A session on Spark starts in the keyspace that the local one is in. */
  keyspaceOf(profile: Profile, onSpark = false): string | undefined {
    return (this.on(onSpark).get(profile.name) ?? this.local.get(profile.name))?.keyspace ?? profile.keyspace;
  }

  /** Keeps what USE and SET did, for the status bar and for an engine that has to start again. */
  noteState(name: string, { keyspace, changedSettings }: SessionState, onSpark = false): void {
    const session = this.on(onSpark).get(name);
    if (!session) return;
    session.changedSettings = changedSettings;
    if (session.keyspace === keyspace) return;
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
    this.end(name, false);
    this.closeSpark(name);
  }

  closeSpark(name: string): void {
    this.end(name, true);
  }

  dispose(): void {
    this.listener.dispose();
    this.changed.dispose();
  }

  private on(spark: boolean): Map<string, OpenSession> {
    return spark ? this.spark : this.local;
  }

  private end(name: string, onSpark: boolean): void {
    const session = this.on(onSpark).get(name);
    if (!session) return;
    this.on(onSpark).delete(name);
    this.changed.fire();
    session.spec.then(({ id }) => this.engine.request('session/close', { sessionId: id })).catch(showFailure);
  }

  private async newSpec(profile: Profile, onSpark: boolean): Promise<SessionSpec> {
    const spark = onSpark ? await sparkSpecFor(this.passwords.spark, profile) : undefined;
    return { id: randomUUID(), connection: await this.connectionFor(profile), settings: profile.settings, spark };
  }
}
