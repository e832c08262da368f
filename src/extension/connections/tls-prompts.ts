import type { TlsOptions } from '../../protocol/connection';
import { confirm, pick, pickFile } from '../ui/prompts';

type Tls = TlsOptions | undefined;

export function describeTls(tls: Tls): string {
  if (!tls) return 'Off';
  if (tls.skipVerification) return 'On, without checking the certificate';
  return tls.caFile ? `On, trusting ${tls.caFile}` : 'On';
}

export async function askTls(placeHolder: string, current?: TlsOptions): Promise<Tls> {
  const client = { certificateFile: current?.certificateFile, keyFile: current?.keyFile };
  const withCa = async (): Promise<Tls> => ({
    ...client,
    caFile: (await pickFile('Choose the Certificate to Trust (PEM)')).fsPath,
  });
  const unchecked = async (): Promise<Tls> => {
    const risk = 'Anyone between you and the server could then read the password and the data.';
    await confirm("Skip the check of this server's certificate?", risk, 'Skip the Check');
    return { ...client, skipVerification: true };
  };
  const choose = await pick<() => Tls | Promise<Tls>>('TLS', placeHolder, [
    { label: 'No TLS', description: "Cassandra's default", icon: 'unlock', value: () => undefined },
    { label: 'TLS', description: 'checks the certificate and the host name', icon: 'lock', value: () => client },
    {
      label: 'TLS with a CA file…',
      description: 'for a private or self-signed certificate',
      icon: 'verified',
      value: withCa,
    },
    { label: 'TLS without checks', description: 'not safe', icon: 'warning', value: unchecked },
  ]);
  return choose();
}

export async function askClientCertificate(tls: TlsOptions): Promise<TlsOptions> {
  const wanted =
    !tls.certificateFile ||
    (await pick('Client Certificate', tls.certificateFile, [
      { label: 'Choose Another…', value: true },
      { label: 'Use None', value: false },
    ]));
  const certificateFile = wanted ? (await pickFile('Choose the Client Certificate (PEM)')).fsPath : undefined;
  const keyFile = wanted ? (await pickFile('Choose Its Private Key (PEM)')).fsPath : undefined;
  return { ...tls, certificateFile, keyFile };
}
