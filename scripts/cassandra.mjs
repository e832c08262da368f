// npm run cassandra [-- --port N] [-- --heap MEGABYTES]: a scratch Cassandra, until this process is stopped.
import { parseArgs } from 'node:util';
import { exitOnSignals, startCassandra } from './cassandra/server.mjs';

exitOnSignals();
try {
  const { values } = parseArgs({ options: { port: { type: 'string' }, heap: { type: 'string' } } });
  const server = await startCassandra({ port: values.port && Number(values.port), heapMegabytes: values.heap });
  console.log(server.url);
  console.error(`Cassandra is up. Press Ctrl+C, or end process ${process.pid}, to stop it and delete its data.`);
  await server.exited;
  console.error('Cassandra has stopped.');
} catch (error) {
  console.error(error.message);
}
process.exit(1);
