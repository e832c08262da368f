import { setMaxListeners } from 'node:events';
import type { SecureContext } from 'node:tls';
import { isCosmosHost } from '../../../../language/connection-forms/endpoints';
import type { ServerConnection } from '../../../../protocol/connection';
import { CassiopeiaError } from '../../../../protocol/failure';
import { Settings } from '../../../settings/settings';
import { addressOf, contactPoints, type Endpoint, secureContextOf, tlsOptionsFor } from './endpoint';
import type * as links from './link';
import { ConnectError, type Reply, type Request, SchemaChangedError, type SendOptions } from './messages';
import { NodePool } from './node-pool';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

// Loading the driver takes a tenth of a second, which the sample has no need to spend.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loadLinks = (): typeof links => require('./link') as typeof links;

/** Of several nodes' failures, one that retrying cannot mend says the most. */
function mostTelling(errors: readonly Error[]): Error {
  const failures = errors.filter((error) => error instanceof ConnectError);
  const telling = errors.find((error) => !(error instanceof ConnectError && error.mayPass));
  if (telling) return telling;
  const lead = failures.length > 1 ? `None of ${failures.length} nodes could be reached. ` : '';
  return new ConnectError(`${lead}${failures[0]?.message}`, true);
}

/** Gets a request to some node, once. It connects whenever no connection is open. */
export class Cluster {
  /** Discovery may find out more than the connection says. */
  cosmos: boolean;
  private readonly pools = new Map<string, NodePool>();
  /** The nodes that share the requests. Until they are known, any contact point serves. */
  private chosen: readonly NodePool[] = [];
  private spares?: readonly NodePool[];
  private connecting?: Promise<void>;
  private secureContext?: SecureContext;
  private readonly closing = new AbortController();
  private settings = Settings.defaults;
  private turn = 0;
  private inFlight = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    readonly connection: ServerConnection,
    private readonly onSchemaChange: () => void,
  ) {
    this.cosmos = connection.cosmos ?? connection.hosts.some((host) => isCosmosHost(host.replace(/:\d+$/, '')));
    setMaxListeners(0, this.closing.signal);
  }

  get connectedNodes(): string[] {
    return this.chosen.filter(({ isConnected }) => isConnected).map(({ address }) => address);
  }

  choose(nodes: readonly Endpoint[], spares: readonly Endpoint[]): void {
    this.chosen = nodes.map((node) => this.poolOf(node));
    this.spares = spares.map((node) => this.poolOf(node));
  }

  async send(request: Request, settings: Settings, options: SendOptions): Promise<Reply> {
    this.settings = settings;
    this.inFlight++;
    try {
      let pool: NodePool | undefined;
      while (!(pool = this.pick(request.node))) await this.connect();
      const mostLinks = settings.get('spark.cassandra.connection.remoteConnectionsPerExecutor');
      const reply = await pool.send(request, options, mostLinks === 'auto' ? (this.cosmos ? 10 : 2) : mostLinks);
      if (reply.schemaChanged) this.noteSchemaChange();
      return reply;
    } catch (error) {
      if (error instanceof SchemaChangedError) this.noteSchemaChange();
      throw error;
    } finally {
      if (--this.inFlight === 0) this.closeWhenIdle();
    }
  }

  noteSchemaChange(): void {
    for (const pool of this.pools.values()) pool.forgetPrepared();
    this.onSchemaChange();
  }

  close(): void {
    this.closing.abort();
    clearTimeout(this.idleTimer);
    this.closeLinks();
  }

  private closeLinks(): void {
    for (const pool of this.pools.values()) pool.closeLinks();
  }

  private closeWhenIdle(): void {
    clearTimeout(this.idleTimer);
    const idleMs = Math.min(this.settings.get('spark.cassandra.connection.keepAliveMS'), LONGEST_TIMER_MS);
    // Pages of one statement follow each other with short gaps, which are not idleness.
    this.idleTimer = setTimeout(() => this.inFlight === 0 && this.closeLinks(), Math.max(idleMs, 100)).unref();
  }

  private pick(node: string | undefined): NodePool | undefined {
    const named = node === undefined ? undefined : this.pools.get(node);
    if (named?.isConnected) return named;
    const connected = this.chosen.filter(({ isConnected }) => isConnected);
    const pool = connected[this.turn++ % connected.length] ?? this.spares?.find(({ isConnected }) => isConnected);
    if (pool && connected.length < this.chosen.length) {
      for (const other of this.chosen) if (!other.isConnected) other.addLinkInBackground();
    }
    return pool;
  }

  private connect(): Promise<void> {
    this.spares ??= contactPoints(this.connection).map((node) => this.poolOf(node));
    const pools = new Set([...this.chosen, ...this.spares]);
    this.connecting ??= Promise.any([...pools].map((pool) => pool.addLink()))
      .then(
        () => undefined,
        (failures: AggregateError) => Promise.reject(mostTelling(failures.errors as Error[])),
      )
      .finally(() => (this.connecting = undefined));
    return this.connecting;
  }

  private poolOf(endpoint: Endpoint): NodePool {
    const address = addressOf(endpoint);
    const dial = (): Promise<links.Link> => this.dial(endpoint);
    const pool = this.pools.get(address) ?? new NodePool(address, dial, () => this.noteSchemaChange());
    this.pools.set(address, pool);
    return pool;
  }

  private async dial(endpoint: Endpoint): Promise<links.Link> {
    const { signal } = this.closing;
    if (signal.aborted) throw new CassiopeiaError('cancelled', 'The connection was closed.');
    const { tls } = this.connection;
    return loadLinks().Link.open({
      endpoint,
      connection: { ...this.connection, cosmos: this.cosmos },
      tls: tls && tlsOptionsFor(endpoint, tls, (this.secureContext ??= secureContextOf(tls))),
      timeoutMs: this.settings.get('spark.cassandra.connection.timeoutMS'),
      signal,
    });
  }
}
