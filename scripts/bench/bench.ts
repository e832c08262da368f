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
  readonly sql: string;
  /** Worked out from the table's recipe, or else by Spark; never by Cassiopeia. */
  readonly answer: readonly (readonly unknown[])[];
  /** For a scan of one table: the table, and the columns that must travel when the server does none of the work. */
  readonly table?: Table;
  readonly columns?: readonly string[];
}

/** Something that is timed on workloads. Where it has several ways to run one, its fastest counts. */
export interface Contender {
  readonly name: string;
  /** Each way throws if its answer is wrong. One that must prepare gives the seconds that count. */
  waysToRun(workload: Workload): Record<string, () => Promise<number | void>>;
  close(): Promise<void>;
}
