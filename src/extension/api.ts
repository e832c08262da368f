import { randomUUID } from 'node:crypto';
import * as dataframe from '../dataframe';
import type { Connections } from './connections/connections';
import { pickConnection } from './connections/pick-connection';

/** What other extensions get: all that the npm package exports, and sessions on the user's own connections. */
export type CassiopeiaApi = typeof dataframe & {
  connectionNames(): string[];
  /** Without a name, the connection in the status bar. The session has its own views, caches and settings. */
  openSession(connection?: string): Promise<dataframe.Session>;
};

export function createApi(connections: Connections): CassiopeiaApi {
  const { engine, profiles, sessions, chosen } = connections;
  return {
    ...dataframe,
    connectionNames: () => profiles.all().map(({ name }) => name),
    openSession: async (connection) => {
      const name = connection ?? (chosen.get() ?? (await pickConnection(connections))).name;
      const spec = await sessions.specFor(name);
      return new dataframe.Session(engine, { ...spec, id: randomUUID(), changedSettings: undefined });
    },
  };
}
