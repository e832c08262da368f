import { CassiopeiaError } from '../../protocol/failure';
import type { Progress } from '../../protocol/results';
import { progressText } from './figures';

/** Quick statements show no progress, which would only flicker. */
const QUIET_MS = 400;
const ERASE_LINE = '\r\x1b[K';

/** Standard output takes no more: its reader has gone, as `head` does, or its disk is full. */
export class OutputError extends CassiopeiaError {
  readonly readerLeft: boolean;

  constructor(cause: NodeJS.ErrnoException) {
    super('resources', `The output could not be written: ${cause.message}.`);
    this.readerLeft = ['EPIPE', 'EOF', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(cause.code ?? '');
  }
}

/** Settles when the stream has taken the text, or when the signal says to stop waiting. */
function written(stream: NodeJS.WriteStream, text: string, signal: AbortSignal): Promise<Error | null | undefined> {
  return new Promise((resolve) => {
    const settle = (error?: Error | null): void => {
      signal.removeEventListener('abort', giveUp);
      resolve(error);
    };
    const giveUp = (): void => settle();
    signal.addEventListener('abort', giveUp);
    stream.write(text, settle);
    if (signal.aborted) giveUp();
  });
}

/** Results go to standard output, and everything else to standard error. */
export class Terminal {
  /** Whether a person reads the results as they come. */
  readonly isInteractive = process.stdout.isTTY === true;
  private progressShown = false;

  constructor() {
    // Each write hears of its own failure; without a listener, the event would end the process.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  }

  /** Waits for a slow reader, so that results never pile up in memory. */
  async write(text: string, signal: AbortSignal): Promise<void> {
    if (this.isInteractive) this.eraseProgress();
    const error = await written(process.stdout, text, signal);
    if (error) throw new OutputError(error);
  }

  note(text: string): void {
    this.eraseProgress();
    process.stderr.write(text);
  }

  /** Undefined where standard error is not a terminal that can redraw a line. */
  get onProgress(): ((progress: Progress) => void) | undefined {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;
    return (progress) => {
      if (progress.elapsedMs < QUIET_MS) return;
      process.stderr.write(ERASE_LINE + progressText(progress).slice(0, (process.stderr.columns || 80) - 1));
      this.progressShown = true;
    };
  }

  eraseProgress(): void {
    if (this.progressShown) process.stderr.write(ERASE_LINE);
    this.progressShown = false;
  }

  /** Exiting drops whatever a pipe has not yet taken. */
  async flushed(signal: AbortSignal): Promise<void> {
    this.eraseProgress();
    await Promise.all([process.stdout, process.stderr].map((stream) => written(stream, '', signal)));
  }
}
