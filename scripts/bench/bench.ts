import type { Client } from 'cassandra-driver';
import type { ServerConnection } from '../../src/protocol/connection';

export interface Sizes {
  readonly rows: number;
  readonly runs: number;
  readonly seconds: number;
}

/** What every suite is given. */
export interface Bench extends Sizes {
  readonly connection: ServerConnection;
  /** The driver's own client, for loading tables and checking what was written. */
  readonly driver: Client;
}

export interface Table {
  /** With its keyspace. */
  readonly name: string;
  readonly rowCount: number;
  readonly partitionKey: string;
}

export interface Workload {
  readonly name: string;
  readonly table: Table;
  readonly sql: string;
  /** The columns that must travel when the server does none of the work. */
  readonly columns: readonly string[];
  /** Worked out here from the table's recipe, and not by any contender. */
  readonly answer: readonly (readonly unknown[])[];
  /** The most that Cassiopeia's time may be, as a multiple of a peer's, by the peer's name. */
  readonly targets?: Readonly<Record<string, number>>;
}

/** Something that is timed on workloads. Where it has several ways to run one, its fastest counts. */
export interface Contender {
  readonly name: string;
  /** Each way throws if its answer is wrong. */
  waysToRun(workload: Workload): Record<string, () => Promise<void>>;
  close(): Promise<void>;
}
