import type { EngineApi, RequestOptions } from '../protocol/engine-api';
import { CassiopeiaError } from '../protocol/failure';
import type { EngineMethod, ParamsOf, ResultOf } from '../protocol/requests';
import { type EngineOptions, EngineProcess } from './engine-process';

/** The engine in a child process, which is forked at first use, and again after it has stopped. */
export class EngineClient implements EngineApi {
  private current?: EngineProcess;

  constructor(private readonly options: EngineOptions) {}

  /** The process id of the engine, while one runs. */
  get pid(): number | undefined {
    return this.current?.isRunning ? this.current.pid : undefined;
  }

  async request<M extends EngineMethod>(
    method: M,
    params: ParamsOf<M>,
    options: RequestOptions = {},
  ): Promise<ResultOf<M>> {
    if (options.signal?.aborted) throw new CassiopeiaError('cancelled', 'Cancelled.');
    if (!this.current?.isRunning) {
      // What a stopped engine held is closed already, and no reason to start another.
      if (method === 'result/close' || method === 'session/close') return null;
      this.current = new EngineProcess(this.options);
    }
    return (await this.current.call({ method, params }, options)) as ResultOf<M>;
  }

  /** Stops the engine and fails its running requests. A later request starts a new one. */
  async close(): Promise<void> {
    await this.current?.close();
  }
}
