/**
 * Where a session runs its SQL instead of the local engine. CQL, the schema and CQL's DDL still go to the connection.
 * A session keeps what it was opened with, so a change here needs a new session id.
 */
export interface SparkSpec {
  /** `sc://host:port/;use_ssl=true`, as `parseSparkEndpoint` reads it. Store the `text` that it gives: that has no token. */
  readonly endpoint: string;
  /** The bearer token, a secret. It implies TLS. A token in `endpoint` comes first. */
  readonly token?: string;
  /** Path of a PEM file with a certificate to trust for the endpoint. */
  readonly caFile?: string;
  /**
   * Whether the user has agreed that the connection's password goes to this endpoint. Without it, a connection that has
   * one fails with the code `refused`. So it does, agreed or not, at an endpoint that is not `confidential`.
   */
  readonly sendKey?: boolean;
  /** A catalog that the cluster has already. Nothing of the connection is then sent, and no agreement is needed. */
  readonly catalog?: string;
}
