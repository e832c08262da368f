import type { EngineApi } from '../protocol/engine-api';
import type { Interruption } from './interruption';
import type { Terminal } from './output/terminal';

export const ExitStatus = { ok: 0, failed: 1, wrongCall: 2 } as const;

/** What a command works with, and where it leaves its exit status. */
export interface Invocation {
  readonly engine: EngineApi;
  readonly terminal: Terminal;
  readonly interruption: Interruption;
  status: number;
}

/** The command was called wrongly, and has done nothing. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
