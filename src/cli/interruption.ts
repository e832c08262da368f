import { constants } from 'node:os';

/** How long a cancelled statement may take to say how far it got. */
const PATIENCE_MS = 3000;

/** Turns Ctrl-C and its like into a cancellation, and a second one into leaving at once. */
export class Interruption {
  /** The exit status that tells of the interruption, once there was one. */
  status?: number;
  private readonly stop = new AbortController();

  constructor(private readonly leave: (status: number) => void) {}

  get signal(): AbortSignal {
    return this.stop.signal;
  }

  /** To be called when there starts to be something to clean up. Until then a signal just ends the process. */
  listen(): void {
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(name, () => {
        const repeated = this.status !== undefined;
        const status = (this.status ??= 128 + constants.signals[name]);
        this.stop.abort();
        setTimeout(() => this.leave(status), repeated ? 0 : PATIENCE_MS);
      });
    }
  }
}
