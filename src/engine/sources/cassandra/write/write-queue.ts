const MOST_BYTES_IN_FLIGHT = 32 * 1024 * 1024;

/** Holds each write to a table back until the earlier writes to its keys are over. Cosmos DB fails two that overlap. */
export class KeyOrder {
  private readonly lastWrites = new Map<string, Promise<void>>();

  run(keys: readonly string[], write: () => Promise<void>): Promise<void> {
    const earlier = keys.map((key) => this.lastWrites.get(key)).filter((write) => write !== undefined);
    const written = earlier.length > 0 ? Promise.all(earlier).then(write) : write();
    const release = (): void => {
      for (const key of keys) if (this.lastWrites.get(key) === over) this.lastWrites.delete(key);
    };
    const over = written.then(release, release);
    for (const key of keys) this.lastWrites.set(key, over);
    return written;
  }
}

/** The writes that one statement has in flight. The first failure stops those that have not been sent. */
export class WriteQueue {
  private readonly stopping = new AbortController();
  private count = 0;
  private bytes = 0;
  private failure?: { readonly error: unknown };
  private wake?: () => void;

  constructor(private readonly mostWrites: number) {}

  get stop(): AbortSignal {
    return this.stopping.signal;
  }

  get isFull(): boolean {
    return this.count >= this.mostWrites || this.bytes >= MOST_BYTES_IN_FLIGHT;
  }

  add(write: Promise<void>, bytes: number): void {
    this.count++;
    this.bytes += bytes;
    const leave = (): void => {
      this.count--;
      this.bytes -= bytes;
      this.wake?.();
    };
    write.then(leave, leave);
  }

  fail(error: unknown): void {
    this.failure ??= { error };
    this.stopping.abort();
  }

  async hasRoom(): Promise<void> {
    while (this.isFull) await this.change();
  }

  /** Waits for every write, so that the count of rows written is final, and throws the first failure. */
  async finish(): Promise<void> {
    while (this.count > 0) await this.change();
    if (this.failure) throw this.failure.error;
  }

  private change(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }
}
