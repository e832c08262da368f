const WINDOW_MS = 5000;
const LEAST_MS = 500;

/** Rows a second over the last few seconds, so that neither a slow start nor a resumed count bends the figure. */
export class RateMeter {
  private samples: { readonly rows: number; readonly atMs: number }[] = [];

  measure(rows: number, atMs: number): number | undefined {
    // The count starts again when an import has looked its file over and begins to write.
    if (rows < (this.samples.at(-1)?.rows ?? 0)) this.samples = [];
    if (rows > 0) this.samples.push({ rows, atMs });
    while ((this.samples[1]?.atMs ?? atMs) < atMs - WINDOW_MS) this.samples.shift();
    const [first] = this.samples;
    if (!first || atMs - first.atMs < LEAST_MS) return undefined;
    return Math.round(((rows - first.rows) * 1000) / (atMs - first.atMs));
  }
}
