import { joinEndpoint, readFlag, splitEndpoint, unquoted } from './connection-forms/endpoints';
import { ConnectionTextError } from './connection-forms/parsed-connection';

export interface SparkEndpoint {
  /** The endpoint in its standard form and without its token, so that it can be stored. */
  readonly text: string;
  /** `host:port`, to show and to bind a token or an agreement to. */
  readonly address: string;
  readonly tls: boolean;
  /** Whether secrets may travel to it: over TLS, or within this machine. */
  readonly confidential: boolean;
  /** A secret. */
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  readonly sessionId?: string;
  /** Any other parameters, which travel as gRPC headers. */
  readonly headers: Readonly<Record<string, string>>;
}

const DEFAULT_PORT = 15002;
const LONGEST_TEXT = 32 * 1024;
const STANDARD = new Set(['token', 'use_ssl', 'user_id', 'user_agent', 'session_id']);
const FORM = 'Write it as sc://host:port, or sc://host:port/;use_ssl=true;token=TOKEN.';
const PRINTABLE = /^[ -~]*$/;

export const isLoopbackHost = (host: string): boolean =>
  /^(localhost|127(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}|::1)$/i.test(host);

function decoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    throw new ConnectionTextError('A parameter of the Spark endpoint has a stray %. Write it as %25.');
  }
}

function readParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const part of text.split(';').filter((each) => each.trim())) {
    const [, written, value = ''] = /^([\w.-]+)=(.+)$/s.exec(part.trim()) ?? [];
    if (!written) throw new ConnectionTextError(`Each parameter of a Spark endpoint is name=value. ${FORM}`);
    const name = written.toLowerCase();
    if (parameters.has(name)) throw new ConnectionTextError('The Spark endpoint has a parameter twice.');
    // Any other name would pass for a header, and leave the channel in plain text.
    if (/^(use[-.]?)?(ssl|tls)$|^use_tls$/.test(name)) {
      throw new ConnectionTextError('The parameter for TLS is written use_ssl=true.');
    }
    if (/^authorization$|^grpc-|-bin$/.test(name)) {
      throw new ConnectionTextError(`The Spark endpoint has a parameter that cannot be sent as a header. ${FORM}`);
    }
    if (name !== 'user_id' && !PRINTABLE.test(decoded(value))) {
      throw new ConnectionTextError('The parameters of a Spark endpoint can hold only printable ASCII.');
    }
    parameters.set(name, decoded(value));
  }
  return parameters;
}

/**
 * Reads Spark Connect's connection string. `separateToken` stands in where the text has none.
 * Throws a `ConnectionTextError`, whose message never repeats the text.
 */
export function parseSparkEndpoint(typed: string, separateToken?: string): SparkEndpoint {
  const [, authority, rest = ''] =
    (typed.length <= LONGEST_TEXT && /^sc:\/\/([^/;]+)\/?(;.*)?$/is.exec(unquoted(typed))) || [];
  if (!authority) throw new ConnectionTextError(`That is not a Spark Connect endpoint. ${FORM}`);
  const { host, port = DEFAULT_PORT } = splitEndpoint(authority.toLowerCase());
  const parameters = readParameters(rest);

  const token = parameters.get('token') ?? (separateToken?.trim() || undefined);
  if (token && !PRINTABLE.test(token)) throw new ConnectionTextError('The Spark token can hold only printable ASCII.');
  const asked = parameters.get('use_ssl');
  const tls = asked === undefined ? token !== undefined : readFlag('use_ssl', asked);
  const confidential = tls || isLoopbackHost(host);
  if (token && !confidential) {
    throw new ConnectionTextError('A token goes to a Spark endpoint only over TLS or loopback. Remove use_ssl=false.');
  }
  const sessionId = parameters.get('session_id');
  if (sessionId && !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(sessionId)) {
    throw new ConnectionTextError("The Spark endpoint's session_id must be a UUID.");
  }

  parameters.delete('token');
  if (tls || asked !== undefined) parameters.set('use_ssl', String(tls));
  const address = joinEndpoint(host, port);
  const written = [...parameters].map(([name, value]) => `;${name}=${encodeURIComponent(value)}`).join('');
  return {
    text: `sc://${address}${written && `/${written}`}`,
    address,
    tls,
    confidential,
    token,
    userId: parameters.get('user_id'),
    userAgent: parameters.get('user_agent'),
    sessionId,
    headers: Object.fromEntries([...parameters].filter(([name]) => !STANDARD.has(name))),
  };
}
