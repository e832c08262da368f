const MEASURE_MS = 1000;
/** After so long without a request, what was learned may be out of date, and the allowance has filled up. */
const FORGET_AFTER_IDLE_MS = 5000;
const GAP_MS = 500;
/** At half rate nothing shows that throughput was raised or freed, so it is measured anew. */
const REMEASURE_MS = 60_000;
/** A twentieth of the least that Cosmos DB provisions. */
const LEAST_RATE = 20;

/**
 * Learns the request units a second that a server allows. Its allowance is used up whenever it throttles, so what it
 * accepts from one throttled request to a later one is exactly its rate, with no saved-up burst in it.
 */
export class Capacity {
  private span?: { readonly start: number; readonly emptyAt: number; units: number };
  private measured?: { readonly rate: number; readonly at: number };

  get isMeasuring(): boolean {
    return this.span !== undefined && this.measured === undefined;
  }

  /** Undefined until the server has throttled for long enough. */
  rate(share: 'half' | 'full', now: number): number | undefined {
    if (!this.measured) return undefined;
    const { rate, at } = this.measured;
    if (share === 'half') return rate / 2;
    // Just above the limit, and ever faster while nothing is throttled, so that added throughput is found.
    return rate * (1.02 + 0.02 * ((now - at) / 1000) ** 2);
  }

  /** Called when a request arrives at an empty gate. */
  resume(idleMs: number): void {
    if (idleMs > GAP_MS) this.span = undefined;
    if (idleMs > FORGET_AFTER_IDLE_MS) this.measured = undefined;
  }

  accepted(units: number, sentAt: number, now: number): void {
    if (this.span && sentAt > this.span.start) this.span.units += units;
    if (this.measured && now - this.measured.at > REMEASURE_MS) this.span = this.measured = undefined;
  }

  throttled(share: 'half' | 'full', sentAt: number, emptyAt: number): void {
    // The rate reached at half speed says nothing of the limit.
    if (share === 'half' && this.measured) {
      this.span = undefined;
      return;
    }
    if (this.span) {
      if (sentAt - this.span.start < MEASURE_MS) return;
      const seconds = Math.max(emptyAt - this.span.emptyAt, MEASURE_MS / 2) / 1000;
      if (this.span.units > 0) this.measured = { rate: Math.max(this.span.units / seconds, LEAST_RATE), at: emptyAt };
    }
    this.span = { start: sentAt, emptyAt, units: 0 };
  }
}
