const FIRST = 8;
const LEAST = 4;
const MOST = 500;

/** How many requests may be in flight: more while the server accepts them, and half as many when it throttles. */
export class Concurrency {
  private size = FIRST;
  private shrunkAt = -Infinity;

  get limit(): number {
    return Math.floor(this.size);
  }

  /** A server that charges is approached gently, since all that is in flight when it throttles is thrown away. */
  accepted(inFlight: number, charged: boolean): void {
    if (inFlight * 2 < this.size) return;
    const gently = charged || this.shrunkAt > -Infinity;
    this.size = Math.min(MOST, this.size + (gently ? 1 / 16 : 1));
  }

  throttled(sentAt: number, now: number): void {
    // Requests that were sent together count once.
    if (sentAt < this.shrunkAt) return;
    this.size = Math.max(LEAST, this.size / 2);
    this.shrunkAt = now;
  }
}
