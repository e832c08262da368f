import { buildServer } from '../../language/connection-forms/endpoints';
import { ConnectionTextError, parseConnectionText } from '../../language/connection-text';
import { refuse } from '../ui/prompts';
import { SAMPLE, type Profile, type Server, type ServerProfile } from './profile';

/** A connection that is being entered or edited, and is not saved yet. */
export interface Draft<P extends Profile = Profile> {
  readonly profile: P;
  readonly password?: string;
  readonly sparkToken?: string;
}

function suggestName({ hosts, cosmos, username }: Server): string {
  return (cosmos ? username : undefined) ?? hosts[0] ?? '';
}

export function forUsers<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConnectionTextError) refuse(error.message);
    throw error;
  }
}

/** Reads a connection string, a URL, or Spark's settings. */
export function draftFromText(text: string): Draft {
  const { connection, settings } = forUsers(() => parseConnectionText(text));
  if (connection.kind === 'sample') return { profile: SAMPLE };
  const { password, ...server } = connection;
  const given = Object.keys(settings).length > 0 ? settings : undefined;
  return { profile: { ...server, name: suggestName(server), settings: given }, password };
}

/** The same, for the forms that can only be a server's. */
export function serverFromText(text: string): Draft<ServerProfile> {
  const { profile, password } = draftFromText(text);
  return profile.kind === 'server' ? { profile, password } : refuse('Enter a host name or address.');
}

/** Contact points that name no port get `port`. */
export function readHosts(text: string, port?: number): Pick<ServerProfile, 'hosts' | 'port'> {
  if (/cassandras?:\/\/|HostName=|AccountEndpoint=/i.test(text))
    refuse('Enter only the host and port here. For all of this, choose Connection string in Add Connection.');
  const server = forUsers(() => buildServer({ hosts: text, port }));
  // cqlsh takes the port after a space, and the system would take that number for an address.
  const number = server.hosts.find((host) => /^\d+$/.test(host));
  if (number !== undefined) refuse(`${number} is not a host. Write a port after a colon, as in localhost:9042.`);
  return { hosts: server.hosts, port: server.port };
}
