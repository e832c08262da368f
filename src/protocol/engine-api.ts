import type { EngineMethod, ParamsOf, ResultOf } from './requests';
import type { Progress } from './results';

export interface RequestOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The engine, in this process or behind the client. A request that fails rejects with a `CassiopeiaError`. */
export interface EngineApi {
  request<M extends EngineMethod>(method: M, params: ParamsOf<M>, options?: RequestOptions): Promise<ResultOf<M>>;
  close(): Promise<void>;
}
