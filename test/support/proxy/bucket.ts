/** Request units that come in at a steady rate, of which a second's worth can be saved up. */
export class Bucket {
  private balance = Infinity;
  private filledAt = performance.now();

  /** Zero when a request may run. One that costs more than is left runs too, and leaves a debt. */
  waitMs(perSecond: number): number {
    const now = performance.now();
    this.balance = Math.min(perSecond, this.balance + ((now - this.filledAt) / 1000) * perSecond);
    this.filledAt = now;
    return this.balance > 0 ? 0 : Math.floor((-this.balance / perSecond) * 1000) + 1;
  }

  spend(units: number) {
    this.balance -= units;
  }
}

export const writeCharge = (rows: number, bytes: number) => 5 * rows + Math.floor(bytes / 1024);
export const READ_CHARGE = 2;
/** Sums of these are exact in binary. */
export const pageCharge = (rows: number, bytes: number) => rows / 32 + Math.floor(bytes / 1024) / 4;
