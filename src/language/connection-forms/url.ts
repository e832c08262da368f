import { buildServer, readFlag } from './endpoints';
import { ConnectionTextError, type ParsedServer } from './parsed-connection';

const TLS_OPTIONS = ['certificateFile', 'keyFile', 'skipVerification'];
const OPTIONS = ['dataCenter', 'cosmos', 'readOnly', ...TLS_OPTIONS];

export const isUrl = (text: string): boolean => /^[a-z][a-z\d+]*:\/\//i.test(text);

/** A password is often pasted without its escapes, and then a percent sign is itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readOptions(query: string): Map<string, string> {
  const pairs = query.split('&').filter(Boolean);
  return new Map(
    pairs.map((pair) => {
      const [name = '', ...value] = pair.split('=');
      const option = OPTIONS.find((each) => each.toLowerCase() === name.toLowerCase());
      if (!option) throw new ConnectionTextError(`The URL has an unknown option. It may have ${OPTIONS.join(', ')}.`);
      return [option, decoded(value.join('='))];
    }),
  );
}

/** `cassandra[s]://[user[:password]@]host[:port][,host…][?option=value&…]` */
export function readUrl(text: string): ParsedServer {
  const [, secure, login = '', hosts = '', path = '', query = ''] =
    /^cassandra(s?):\/\/(?:(.*)@)?([^/?]*)\/?([^?]*)\??(.*)$/is.exec(text) ?? [];
  if (secure === undefined) {
    throw new ConnectionTextError('A URL must start with cassandra://, or with cassandras:// for TLS.');
  }
  if (path) throw new ConnectionTextError('The URL must end after its port. Choose a keyspace with USE or --keyspace.');

  const options = readOptions(query);
  const flag = (name: string): boolean | undefined =>
    options.has(name) ? readFlag(name, options.get(name) || 'true') : undefined;
  if (!secure && TLS_OPTIONS.some((name) => options.has(name))) {
    throw new ConnectionTextError('The URL has an option of TLS, so it must start with cassandras://.');
  }
  const tls = {
    ...(options.has('certificateFile') && { certificateFile: options.get('certificateFile') }),
    ...(options.has('keyFile') && { keyFile: options.get('keyFile') }),
    ...(flag('skipVerification') && { skipVerification: true }),
  };
  const [username = '', ...password] = login.split(':');
  return buildServer({
    hosts,
    tls: secure ? tls : undefined,
    username: decoded(username),
    password: decoded(password.join(':')),
    dataCenter: options.get('dataCenter'),
    cosmos: flag('cosmos'),
    readOnly: flag('readOnly'),
  });
}
