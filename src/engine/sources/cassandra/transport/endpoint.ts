import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import {
  checkServerIdentity,
  type ConnectionOptions,
  createSecureContext,
  rootCertificates,
  type SecureContext,
} from 'node:tls';
import { joinEndpoint, splitEndpoint } from '../../../../language/connection-forms/endpoints';
import type { ServerConnection, TlsOptions } from '../../../../protocol/connection';
import { ConnectError } from './messages';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  /** For a node that was discovered, the contact point that named it, whose certificate it may share. */
  readonly namedBy?: string;
}

export const addressOf = ({ host, port }: Endpoint): string => joinEndpoint(host, port);

export function contactPoints(connection: ServerConnection): Endpoint[] {
  if (connection.hosts.length === 0) throw new ConnectError('The connection has no host. Edit it to add one.', false);
  try {
    return connection.hosts.map((host) => ({ port: connection.port, ...splitEndpoint(host.trim()) }));
  } catch (error) {
    throw new ConnectError((error as Error).message, false);
  }
}

function readFile(path: string, purpose: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new ConnectError(`The ${purpose} file ${path} ${cause}. Check the path in the connection.`, false);
  }
}

/** Windows exports a certificate as DER, or as PEM in UTF-16. */
function readCertificates(path: string, purpose: string): string {
  const bytes = readFile(path, purpose);
  const text = bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
  try {
    const blocks = text.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [bytes];
    return blocks.map((block) => new X509Certificate(block).toString()).join('');
  } catch {
    const advice = 'Give a PEM or DER file; export one from a Java key store with keytool -exportcert.';
    throw new ConnectError(`The ${purpose} file ${path} holds no certificate. ${advice}`, false);
  }
}

export function secureContextOf({ caFile, certificateFile, keyFile }: TlsOptions): SecureContext {
  if (keyFile && !certificateFile) {
    throw new ConnectError('The connection has a client key, but no client certificate. Give both files.', false);
  }
  const ca = caFile ? [...rootCertificates, readCertificates(caFile, 'CA')] : undefined;
  const cert = certificateFile ? readCertificates(certificateFile, 'client certificate') : undefined;
  const key = certificateFile ? readFile(keyFile || certificateFile, 'client key') : undefined;
  try {
    return createSecureContext({ ca, cert, key });
  } catch {
    throw new ConnectError("The client key must be the certificate's own, in PEM and without a passphrase.", false);
  }
}

export function tlsOptionsFor(endpoint: Endpoint, tls: TlsOptions, secureContext: SecureContext): ConnectionOptions {
  const { host, namedBy = host } = endpoint;
  return {
    secureContext,
    servername: isIP(namedBy) ? undefined : namedBy,
    rejectUnauthorized: !tls.skipVerification,
    checkServerIdentity: (_, certificate) =>
      checkServerIdentity(host, certificate) && checkServerIdentity(namedBy, certificate),
  };
}
