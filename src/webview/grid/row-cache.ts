import type { RowWindow } from '../../protocol/results';

export type Row = RowWindow['rows'][number];

/** Gives a window of a result, with its cells as display text. */
export type FetchRows = (offset: number, count: number) => Promise<RowWindow>;

const WINDOW_ROWS = 250;
const MOST_WINDOWS = 16;

interface Listener {
  readonly onLoad: (firstRow: number, window: RowWindow) => void;
  readonly onFailure: (message: string) => void;
}

/** The few windows of a result that are near the viewport. */
export class RowCache {
  private readonly windows = new Map<number, readonly Row[]>();
  private wanted: readonly number[] = [];
  private loading = false;
  /** These are not asked for again, since a result that failed to read on never recovers. */
  private readonly failed = new Set<number>();

  constructor(
    private readonly fetch: FetchRows,
    private readonly listener: Listener,
  ) {}

  row(index: number): Row | undefined {
    return this.windows.get(Math.floor(index / WINDOW_ROWS))?.[index % WINDOW_ROWS];
  }

  /** Replaces the earlier wish, so that dragging the scroll bar leaves no queue of windows that nobody will see. */
  want(firstRow: number, lastRow: number): void {
    const first = Math.floor(Math.max(firstRow, 0) / WINDOW_ROWS);
    const length = Math.min(Math.floor(lastRow / WINDOW_ROWS) - first + 1, MOST_WINDOWS);
    this.wanted = Array.from({ length }, (_, index) => first + index);
    void this.load();
  }

  private async load(): Promise<void> {
    const index = this.wanted.find((candidate) => !this.windows.has(candidate) && !this.failed.has(candidate));
    if (this.loading || index === undefined) return;
    this.loading = true;
    try {
      const window = await this.fetch(index * WINDOW_ROWS, WINDOW_ROWS);
      this.windows.set(index, window.rows);
      this.evict(index);
      this.listener.onLoad(index * WINDOW_ROWS, window);
    } catch (error) {
      this.failed.add(index);
      this.listener.onFailure(error instanceof Error ? error.message : String(error));
    }
    this.loading = false;
    await this.load();
  }

  private evict(latest: number): void {
    const centre = this.wanted[0] ?? latest;
    const nearestFirst = [...this.windows.keys()].sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre));
    for (const index of nearestFirst.slice(MOST_WINDOWS)) if (!this.wanted.includes(index)) this.windows.delete(index);
  }
}
