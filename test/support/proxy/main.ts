// A stand-in for Cosmos DB in front of a Cassandra on this machine, until it is stopped:
//   npx tsx test/support/proxy/main.ts cassandra://127.0.0.1:PORT --ru-per-second 400
// With --plain it adds only the faults that are asked for: no TLS, login or refusals.
import { randomBytes } from 'node:crypto';
import { parseArgs } from 'node:util';
import { parseConnectionText } from '../../../src/language/connection-text';
import type { ServerConnection } from '../../../src/protocol/connection';
import { startProxy } from './proxy';

const NUMBERS = {
  port: 'port',
  'ru-per-second': 'ruPerSecond',
  'throttle-every': 'throttleEvery',
  'empty-page-every': 'emptyPageEvery',
  'drop-every': 'dropEvery',
  'latency-ms': 'latencyMs',
};

async function main() {
  const flags = Object.fromEntries(Object.keys(NUMBERS).map((flag) => [flag, { type: 'string' as const }]));
  const { values, positionals } = parseArgs({
    options: { ...flags, plain: { type: 'boolean' } },
    allowPositionals: true,
  });
  if (positionals.length !== 1)
    throw new Error(`Give a Cassandra's URL, and any of --plain --${Object.keys(NUMBERS).join(' --')}.`);
  const login = { username: 'localhost', password: randomBytes(64).toString('base64') };
  const { connection } = await startProxy(parseConnectionText(positionals[0]).connection as ServerConnection, {
    ...(!values.plain && { cosmos: true, tls: true, login, dataCenter: 'West US' }),
    ...Object.fromEntries(Object.entries(NUMBERS).map(([flag, name]) => [name, values[flag] && Number(values[flag])])),
  });
  const text = `HostName=localhost;Username=${login.username};Password=${login.password};Port=${connection.port}`;
  console.log(
    values.plain
      ? `--connection cassandra://127.0.0.1:${connection.port}`
      : `--connection '${text}' --ca ${connection.tls.caFile}`,
  );
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());
}

main().catch((error) => {
  console.error(error.message);
  process.exit(2);
});
