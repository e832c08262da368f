import type * as vscode from 'vscode';
import type { ServerProfile } from './profile';
import { SparkSecrets } from './spark-secrets';

const FORMAT_VERSION = 1;

interface StoredPassword {
  readonly version: number;
  readonly recipient: string;
  readonly password: string;
}

/** Everything that decides who gets to read the password. */
function recipientOf({ hosts, port, username, tls }: ServerProfile): string {
  const protection = tls ? [tls.skipVerification === true, tls.caFile ?? null] : null;
  return JSON.stringify([hosts.map((host) => host.toLowerCase()).sort(), port, username, protection]);
}

const keyOf = (name: string): string => `password/${name}`;

/** Passwords and account keys. Each is given out only for the hosts, login and TLS that it was entered for. */
export class Passwords {
  readonly spark: SparkSecrets;

  constructor(private readonly secrets: Pick<vscode.SecretStorage, 'get' | 'store' | 'delete'>) {
    this.spark = new SparkSecrets(secrets);
  }

  async get(profile: ServerProfile): Promise<string | undefined> {
    const text = await this.secrets.get(keyOf(profile.name));
    if (text === undefined) return undefined;
    const { version, recipient, password } = JSON.parse(text) as StoredPassword;
    return version === FORMAT_VERSION && recipient === recipientOf(profile) ? password : undefined;
  }

  async set(profile: ServerProfile, password: string): Promise<void> {
    const stored: StoredPassword = { version: FORMAT_VERSION, recipient: recipientOf(profile), password };
    await this.secrets.store(keyOf(profile.name), JSON.stringify(stored));
  }

  async forget(name: string): Promise<void> {
    await this.secrets.delete(keyOf(name));
  }
}
