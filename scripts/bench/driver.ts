import { setTimeout as sleep } from 'node:timers/promises';
import { Client, policies } from 'cassandra-driver';
import type { ServerConnection } from '../../src/protocol/connection';

export async function openDriver({ hosts, port }: ServerConnection): Promise<Client> {
  const client = new Client({
    contactPoints: [...hosts],
    protocolOptions: { port, maxVersion: 4 },
    policies: { loadBalancing: new policies.loadBalancing.RoundRobinPolicy() },
    pooling: { coreConnectionsPerHost: { 0: 2 } },
    socketOptions: { readTimeout: 120_000 },
  });
  await client.connect();
  return client;
}

/** Does the work for each number below `count`, so many at a time. */
export async function inParallel(count: number, atOnce: number, work: (index: number) => Promise<void>): Promise<void> {
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
}

/** Waits for the compactions that a load sets off, which would take a core from whatever is timed next. */
export async function untilQuiet(driver: Client): Promise<void> {
  const deadline = Date.now() + 5 * 60_000;
  while (Date.now() < deadline && (await driver.execute('SELECT * FROM system_views.sstable_tasks')).rowLength > 0)
    await sleep(500);
}
