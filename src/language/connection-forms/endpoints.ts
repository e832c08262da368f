import { ConnectionTextError, type ParsedServer } from './parsed-connection';

export const COSMOS_PORT = 10350;
const CASSANDRA_PORT = 9042;

export const isCosmosHost = (host: string): boolean => /\.cassandra\.cosmos(db)?\.azure\.(com|us|cn)\.?$/i.test(host);

export const unquoted = (text: string): string => /[^\s'"`](.*[^\s'"`])?/s.exec(text)?.[0] ?? '';

export function readPort(text: string): number {
  const port = /^\d{1,5}$/.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65535) throw new ConnectionTextError('The port must be a number from 1 to 65535.');
  return port;
}

export function readFlag(name: string, text: string): boolean {
  if (!/^(true|false)$/i.test(text)) throw new ConnectionTextError(`${name} must be true or false.`);
  return text.toLowerCase() === 'true';
}

/** Splits `host`, `host:port`, an IPv6 address or `[address]:port`. */
export function splitEndpoint(endpoint: string): { host: string; port?: number } {
  const [, host = endpoint, port] = /^\[(.*)\](?::(.*))?$/.exec(endpoint) ?? /^([^:]*):([^:]*)$/.exec(endpoint) ?? [];
  if (!/^\w[\w.-]{0,252}$|^[\da-f:.]*:[\da-f:.]*:[\da-f:.]*(%\w+)?$/i.test(host)) {
    throw new ConnectionTextError('The host is not a valid name or address. Write it as host or host:port.');
  }
  return port === undefined ? { host } : { host, port: readPort(port) };
}

export function joinEndpoint(host: string, port: number): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export interface ServerParts extends Omit<ParsedServer, 'kind' | 'hosts' | 'port'> {
  /** Contact points, parted by commas or spaces. */
  readonly hosts: string;
  readonly port?: number;
}

function refusePlaceholder(part: string, text: string | undefined): void {
  if (text && /^<[\w -]+>|^YOUR_[A-Z_]+(\.|$)|^\$\{\w+\}/.test(text)) {
    throw new ConnectionTextError(`The ${part} is still a placeholder. Put the real one in its place.`);
  }
}

/** Checks the parts, and fills in what a Cosmos DB host implies: its port, TLS and the account as the user. */
export function buildServer(parts: ServerParts): ParsedServer {
  refusePlaceholder('host', parts.hosts);
  refusePlaceholder('user name', parts.username);
  refusePlaceholder('password', parts.password);
  const endpoints = parts.hosts
    .split(/[\s,]+/)
    .map(unquoted)
    .filter(Boolean)
    .map(splitEndpoint);
  const [first] = endpoints;
  if (!first) throw new ConnectionTextError('The host is missing.');
  if (/\.documents\.azure\.(com|us|cn)$/i.test(first.host)) {
    throw new ConnectionTextError(
      "That is an endpoint of Cosmos DB's NoSQL API. Use the account's Cassandra connection string, whose host ends in .cassandra.cosmos.azure.com.",
    );
  }

  const onCosmos = isCosmosHost(first.host);
  const sharedPort = endpoints.every(({ port }) => port === first.port) ? first.port : undefined;
  const port = sharedPort ?? parts.port ?? (onCosmos ? COSMOS_PORT : CASSANDRA_PORT);
  const server: ParsedServer = {
    ...parts,
    kind: 'server',
    hosts: endpoints.map((each) => (each.port && each.port !== port ? joinEndpoint(each.host, each.port) : each.host)),
    port,
    tls: parts.tls ?? (onCosmos ? {} : undefined),
    username: parts.username || (onCosmos ? first.host.split('.')[0] : undefined),
    password: parts.password || undefined,
    cosmos: parts.cosmos ?? (onCosmos || undefined),
  };
  return Object.fromEntries(Object.entries(server).filter(([, value]) => value !== undefined)) as ParsedServer;
}
