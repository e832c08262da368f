import type { SparkSpec } from './spark';

export interface TlsOptions {
  /** Path of a PEM file with a certificate to trust. */
  readonly caFile?: string;
  readonly certificateFile?: string;
  readonly keyFile?: string;
  readonly skipVerification?: boolean;
}

export interface ServerConnection {
  readonly kind: 'server';
  /** Contact points, each `host` or `host:port`. */
  readonly hosts: readonly string[];
  readonly port: number;
  /** Absent for a plain-text connection. */
  readonly tls?: TlsOptions;
  readonly username?: string;
  readonly password?: string;
  /** Discovered when absent. */
  readonly dataCenter?: string;
  /** Detected when absent. */
  readonly cosmos?: boolean;
  readonly readOnly?: boolean;
}

export type Connection = { readonly kind: 'sample' } | ServerConnection;

/**
 * A session holds temporary views, caches and settings. The engine opens it at the first request that names its id,
 * so a request needs no preparation after the engine was restarted.
 */
export interface SessionSpec {
  readonly id: string;
  readonly connection: Connection;
  readonly keyspace?: string;
  /** Starting values, as SET takes them. */
  readonly settings?: Readonly<Record<string, string>>;
  /** Runs the session's SQL on Spark. */
  readonly spark?: SparkSpec;
}

export interface ServerSummary {
  readonly clusterName: string;
  readonly version: string;
  readonly dataCenter: string;
  readonly cosmos: boolean;
}
