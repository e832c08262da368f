import { testConnection } from './cassandra';
import { openKeyspace } from './cassandra-source';
import { type ProxyOptions, startProxy } from './proxy/proxy';

export const ACCOUNT_LOGIN = { username: 'localhost', password: `${'Kk3/+'.repeat(17)}Q==` };

/** Call it in a `describe`. It gives a function that opens a keyspace through a proxy, both for the length of one test. */
export function throughProxies(keyspace: string) {
  const opened = [];
  afterEach(async () => {
    for (const each of opened.splice(0).reverse()) await each.close();
  });
  return async (options: ProxyOptions = {}, connectionChanges = {}) => {
    const proxy = await startProxy(testConnection(), options);
    const db = openKeyspace(keyspace, { ...proxy.connection, ...connectionChanges });
    opened.push(proxy, db);
    return { proxy, db };
  };
}
