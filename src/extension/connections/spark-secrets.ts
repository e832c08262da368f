import type * as vscode from 'vscode';
import { parseSparkEndpoint } from '../../language/spark-endpoint';
import type { ServerProfile, SparkProfile } from './profile';

const FORMAT_VERSION = 1;

interface Stored {
  readonly version: number;
  readonly token?: { readonly recipient: string; readonly value: string };
  /** Whose key may go where. */
  readonly agreement?: string;
}

/** Everything that decides who gets to read the token. */
export function tokenRecipientOf({ endpoint, caFile }: SparkProfile): string {
  const { address, tls } = parseSparkEndpoint(endpoint);
  return JSON.stringify([address, tls, caFile ?? null]);
}

/** The whole endpoint counts, since a gateway may choose the cluster by a parameter. */
function agreementOf({ hosts, port, username }: ServerProfile, { endpoint, caFile }: SparkProfile): string {
  return JSON.stringify([hosts, port, username, parseSparkEndpoint(endpoint).text, caFile ?? null]);
}

const keyOf = (name: string): string => `spark/${name}`;

/** A connection's bearer token, and the user's agreement to send its key. No settings file can reach either. */
export class SparkSecrets {
  constructor(private readonly secrets: Pick<vscode.SecretStorage, 'get' | 'store' | 'delete'>) {}

  async token(name: string, spark: SparkProfile): Promise<string | undefined> {
    const { token } = await this.read(name);
    return token?.recipient === tokenRecipientOf(spark) ? token.value : undefined;
  }

  /** Whether there is a token, but for another endpoint than the settings now name. */
  async hasStrayToken(name: string, spark: SparkProfile): Promise<boolean> {
    const { token } = await this.read(name);
    return token !== undefined && token.recipient !== tokenRecipientOf(spark);
  }

  async setToken(name: string, spark: SparkProfile, value: string | undefined): Promise<void> {
    const token = value === undefined ? undefined : { recipient: tokenRecipientOf(spark), value };
    await this.write(name, { ...(await this.read(name)), token });
  }

  async hasAgreed(profile: ServerProfile, spark: SparkProfile): Promise<boolean> {
    return (await this.read(profile.name)).agreement === agreementOf(profile, spark);
  }

  async agree(profile: ServerProfile, spark: SparkProfile): Promise<void> {
    await this.write(profile.name, { ...(await this.read(profile.name)), agreement: agreementOf(profile, spark) });
  }

  async rename(from: string, to: string): Promise<void> {
    await this.write(to, await this.read(from));
    await this.forget(from);
  }

  async forget(name: string): Promise<void> {
    await this.secrets.delete(keyOf(name));
  }

  private async read(name: string): Promise<Stored> {
    const stored = JSON.parse((await this.secrets.get(keyOf(name))) ?? '{}') as Stored;
    return stored.version === FORMAT_VERSION ? stored : { version: FORMAT_VERSION };
  }

  private async write(name: string, stored: Stored): Promise<void> {
    await this.secrets.store(keyOf(name), JSON.stringify(stored));
  }
}
