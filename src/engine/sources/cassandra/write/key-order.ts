const SLOTS = 1 << 18;

/**
 * Holds each write to a table back until the earlier writes to its keys are over. Cosmos DB fails two that overlap.
 * Keys share slots, so a write may also wait for one that it need not.
 */
export class KeyOrder {
  /** For each slot, the number of its last write. */
  private readonly lastWrites = new Uint32Array(SLOTS);
  private readonly open = new Map<number, Promise<void>>();
  private writeCount = 0;

  run(keyHashes: readonly number[], write: () => Promise<void>): Promise<void> {
    const { lastWrites } = this;
    const number = (this.writeCount = (this.writeCount + 1) >>> 0);
    let earlier: Promise<void>[] | undefined;
    for (const hash of keyHashes) {
      const last = this.open.get(lastWrites[hash % SLOTS] as number);
      if (last) (earlier ??= []).push(last);
      lastWrites[hash % SLOTS] = number;
    }
    const written = earlier ? Promise.all(earlier).then(write) : write();
    const release = (): void => void this.open.delete(number);
    this.open.set(number, written.then(release, release));
    return written;
  }
}
