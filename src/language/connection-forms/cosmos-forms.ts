import { buildServer, COSMOS_PORT, readPort, splitEndpoint, unquoted } from './endpoints';
import { ConnectionTextError, type ParsedServer } from './parsed-connection';

/** The same in every installation, and published by Microsoft. */
const EMULATOR_KEY = 'C2y6yDjf5/R+ob0N8A7Cgv30VRDJIWEHLM+4QDU5DE2nQ9nDuVTqobD4b8mGGyPMbIZnqyMsEcaGQy67XIw/Jw==';
const ACCOUNT_KEY = /^[A-Za-z\d+/]{86}==$/;
const FIELD = /(?:^|[;\s'"])(HostName|Username|Password|Port|AccountEndpoint|AccountKey|ApiKind)\s*=/gi;
/** The ports of the account's HTTPS endpoint and of the emulator's, on which no CQL is spoken. */
const HTTPS_PORTS = [443, 8081];

export const emulator = (): ParsedServer =>
  buildServer({
    hosts: 'localhost',
    port: COSMOS_PORT,
    tls: {},
    username: 'localhost',
    password: EMULATOR_KEY,
    cosmos: true,
  });

export const isConnectionString = (text: string): boolean => /(^|[;\s'"=])(HostName|AccountEndpoint)\s*=/i.test(text);

/** A key that was wrapped over lines is put together again. */
function withoutBreaks(text: string): string {
  const joined = text.replace(/\s/g, '');
  return ACCOUNT_KEY.test(joined) ? joined : text;
}

/** `HostName=…;Username=…;Password=…;Port=…`, or the older `AccountEndpoint=…;AccountKey=…`. */
export function readConnectionString(text: string): ParsedServer {
  const fields = new Map<string, string>();
  const [, ...pieces] = text.replace(/=(?=HostName=|AccountEndpoint=)/i, ' ').split(FIELD);
  for (let index = 0; index < pieces.length; index += 2) {
    const name = pieces[index]?.toLowerCase() ?? '';
    if (fields.has(name)) throw new ConnectionTextError('The text holds more than one connection string. Give one.');
    fields.set(name, unquoted(pieces[index + 1]?.split(';')[0] ?? ''));
  }
  const address = (fields.get('hostname') ?? fields.get('accountendpoint') ?? '').replace(/\s/g, '');
  if (!address) throw new ConnectionTextError('The connection string has no host.');
  const { host, port } = splitEndpoint(address.replace(/^https?:\/\/|\/$/gi, ''));
  const portField = fields.get('port');
  const ownPort = port && !HTTPS_PORTS.includes(port) ? port : COSMOS_PORT;
  return buildServer({
    hosts: host,
    port: portField ? readPort(portField) : ownPort,
    tls: {},
    username: fields.get('username')?.replace(/\s/g, '') || host.split('.')[0],
    password: withoutBreaks(fields.get('password') ?? fields.get('accountkey') ?? ''),
    cosmos: true,
  });
}

/** An account's name or host, and its key, in either order. Undefined for any other text. */
export function readAccountAndKey(text: string): ParsedServer | undefined {
  const words = text.split(/[\s,;:'"]+/).filter(Boolean);
  if (ACCOUNT_KEY.test(words.join(''))) {
    throw new ConnectionTextError("That is an account key alone. Put the account's name before it.");
  }
  const orders = [
    [words[0], words.slice(1)],
    [words.at(-1), words.slice(0, -1)],
  ] as const;
  for (const [account = '', keyParts] of orders) {
    const password = keyParts.join('');
    if (!ACCOUNT_KEY.test(password)) continue;
    const hosts = account.includes('.') ? account : `${account.toLowerCase()}.cassandra.cosmos.azure.com`;
    return buildServer({ hosts, port: COSMOS_PORT, tls: {}, username: hosts.split('.')[0], password, cosmos: true });
  }
  return undefined;
}
