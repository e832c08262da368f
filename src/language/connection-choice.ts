import { ConnectionTextError, type ParsedConnection, parseConnectionText } from './connection-text';

export interface ConnectionChoice {
  readonly text?: string;
  readonly password?: string;
  readonly caFile?: string;
}

/** The connection of a command or a script: what it says, with the environment for the rest. */
export function chooseConnection(
  choice: ConnectionChoice,
  environment: Readonly<Record<string, string | undefined>>,
): ParsedConnection {
  const text = choice.text ?? environment.CASSIOPEIA_CONNECTION;
  if (text === undefined) {
    throw new ConnectionTextError(
      'No connection is given, and CASSIOPEIA_CONNECTION is not set. The connection "sample" needs no server.',
    );
  }
  const { connection, settings } = parseConnectionText(text);
  if (connection.kind === 'sample') return { connection, settings };
  if (choice.caFile !== undefined && !connection.tls) {
    throw new ConnectionTextError('A certificate is given for a connection without TLS. Use cassandras://host.');
  }
  const tls = connection.tls && { ...connection.tls, ...(choice.caFile !== undefined && { caFile: choice.caFile }) };
  const fallback = connection.username === undefined ? undefined : (choice.password ?? environment.CASSIOPEIA_PASSWORD);
  return { connection: { ...connection, tls, password: connection.password ?? fallback }, settings };
}
