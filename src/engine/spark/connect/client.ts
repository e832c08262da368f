import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, Metadata, credentials, status, type ChannelCredentials, type StatusObject } from '@grpc/grpc-js';
import type { SparkEndpoint } from '../../../language/spark-endpoint';
import { CassiopeiaError } from '../../../protocol/failure';
import { secureContextOf } from '../../sources/cassandra/transport/endpoint';
import type { StructField } from '../../types/data-type';
import type { Row } from '../../types/value';
import { readArrow } from './arrow';
import { failureOf } from './failures';
import { planOf, wireOf, type MeasuredStep, type Method, type Responses } from './messages';
import { columnsOf } from './schema';

const CONFIG_TIMEOUT_MS = 60_000;
const INTERRUPT_TIMEOUT_MS = 3000;
const INTERRUPT_ATTEMPTS = 4;
const INTERRUPT_BY_ID = 3;
const EXPLAIN_MODES = { SIMPLE: 1, EXTENDED: 2, CODEGEN: 3, COST: 4, FORMATTED: 5 };

export type ExplainMode = keyof typeof EXPLAIN_MODES;

export interface Cancellable {
  /** Read afresh at each wait, since a paused result goes on under the signal of whoever asks for more. */
  readonly signal: AbortSignal;
}

export interface Reply {
  readonly columns?: readonly StructField[];
  readonly rows?: readonly Row[];
  readonly measured?: readonly MeasuredStep[];
}

function credentialsFor({ tls }: SparkEndpoint, caFile: string | undefined): ChannelCredentials {
  try {
    return tls ? credentials.createFromSecureContext(secureContextOf({ caFile })) : credentials.createInsecure();
  } catch (error) {
    throw new CassiopeiaError('connection', (error as Error).message);
  }
}

async function stoppedBy<T>(signal: AbortSignal, stop: () => void, waiting: Promise<T>): Promise<T> {
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  try {
    return await waiting;
  } finally {
    signal.removeEventListener('abort', stop);
    signal.throwIfAborted();
  }
}

/** The calls of one Spark Connect session. No error or plan leaves it with a secret. */
export class SparkClient {
  private readonly channel: Client;
  private readonly headers = new Metadata();
  private readonly identity: object;

  constructor(
    private readonly endpoint: SparkEndpoint,
    caFile: string | undefined,
    private readonly secrets: readonly string[],
  ) {
    this.identity = {
      sessionId: endpoint.sessionId ?? randomUUID(),
      user: { userId: endpoint.userId ?? 'cassiopeia' },
    };
    for (const [name, value] of Object.entries(endpoint.headers)) this.headers.set(name, value);
    if (endpoint.token) this.headers.set('authorization', `Bearer ${endpoint.token}`);
    this.channel = new Client(`dns:${endpoint.address}`, credentialsFor(endpoint, caFile), {
      'grpc.primary_user_agent': endpoint.userAgent ?? 'cassiopeia',
      'grpc.max_receive_message_length': -1,
      // Through a proxy, plain text to loopback would leave this machine.
      'grpc.enable_http_proxy': endpoint.tls ? 1 : 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.enable_channelz': 0,
      // A write must never be sent twice.
      'grpc.enable_retries': 0,
      'grpc.max_reconnect_backoff_ms': 1000,
      // A gRPC server hangs up on a client that pings more often than every five minutes.
      'grpc.keepalive_time_ms': 310_000,
    });
  }

  readonly redact = (text: string): string =>
    this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '*****'), text);

  async get(key: string, context: Cancellable): Promise<string | undefined> {
    const { entries } = await this.call('Config', { operation: { get: { keys: [key] } } }, context, CONFIG_TIMEOUT_MS);
    return entries[0]?.value;
  }

  async set(values: Readonly<Record<string, string>>, context: Cancellable): Promise<void> {
    const entries = Object.entries(values).map(([key, value]) => ({ key, value }));
    if (entries.length > 0) await this.call('Config', { operation: { set: { entries } } }, context, CONFIG_TIMEOUT_MS);
  }

  async unset(keys: readonly string[], context: Cancellable): Promise<void> {
    if (keys.length > 0) await this.call('Config', { operation: { unset: { keys } } }, context, CONFIG_TIMEOUT_MS);
  }

  /** For a query alone, as is `explain`: Spark runs any other statement as soon as it analyses it. */
  async columns(query: string, context: Cancellable): Promise<StructField[]> {
    return columnsOf((await this.call('AnalyzePlan', { schema: { plan: planOf(query) } }, context)).schema?.type);
  }

  async explain(query: string, mode: ExplainMode, context: Cancellable): Promise<string> {
    const request = { explain: { plan: planOf(query), mode: EXPLAIN_MODES[mode] } };
    return this.redact((await this.call('AnalyzePlan', request, context)).explain?.text ?? '');
  }

  /** Ends only once Spark has said that the statement succeeded. Leaving early interrupts the job. */
  async *execute(sql: string, context: Cancellable): AsyncGenerator<Reply, void> {
    context.signal.throwIfAborted();
    const operationId = randomUUID();
    const request = { ...this.identity, operationId, plan: planOf(sql) };
    const call = this.channel.makeServerStreamRequest(...wireOf('ExecutePlan'), request, this.headers);
    let ending: StatusObject | undefined;
    const ended = new Promise<StatusObject>((resolve) => call.on('status', (last) => resolve((ending = last))));
    // The status tells of a failure.
    call.on('error', () => undefined);
    const replies = call[Symbol.asyncIterator]() as AsyncIterator<Responses['ExecutePlan']>;
    const next = (): Promise<Responses['ExecutePlan'] | undefined> =>
      replies.next().then(
        (step) => (step.done ? undefined : step.value),
        () => undefined,
      );
    let columns: StructField[] | undefined;
    try {
      for (let reply; (reply = await stoppedBy(context.signal, () => call.cancel(), next()));) {
        const { schema, batch, metrics } = reply;
        if (schema) yield { columns: (columns = columnsOf(schema)) };
        if (metrics) yield { measured: metrics.steps };
        if (!batch) continue;
        if (!columns) throw new CassiopeiaError('server', 'Spark sent rows before their schema.');
        const types = columns.map(({ type }) => type);
        yield { rows: readArrow(batch.data, batch.rowCount ?? 0, types) };
      }
      const last = await ended;
      if (last.code !== status.OK) throw failureOf(last, this.endpoint, this.redact);
    } finally {
      if (!ending || ending.code === status.CANCELLED) {
        call.cancel();
        await this.interrupt(operationId);
      }
    }
  }

  close(): void {
    this.channel.close();
  }

  /** Spark may hear of the interruption before it has registered the operation, so it is asked a few times. */
  private async interrupt(operationId: string): Promise<void> {
    const patience = { signal: AbortSignal.timeout(INTERRUPT_TIMEOUT_MS) };
    for (let attempt = 0; attempt < INTERRUPT_ATTEMPTS; attempt++) {
      await sleep(attempt * 50);
      const reply = await this.call('Interrupt', { type: INTERRUPT_BY_ID, operationId }, patience).catch(() => null);
      if (reply?.interrupted.length !== 0) return;
    }
  }

  private call<M extends Method>(
    method: M,
    request: object,
    { signal }: Cancellable,
    timeoutMs = Infinity,
  ): Promise<Responses[M]> {
    let cancel: (() => void) | undefined;
    const answered = new Promise<Responses[M]>((resolve, reject) => {
      const call = this.channel.makeUnaryRequest(
        ...wireOf(method),
        { ...this.identity, ...request },
        this.headers,
        { deadline: Date.now() + timeoutMs },
        (error, reply) =>
          error ? reject(failureOf(error, this.endpoint, this.redact)) : resolve(reply as Responses[M]),
      );
      cancel = () => call.cancel();
    });
    return stoppedBy(signal, () => cancel?.(), answered);
  }
}
