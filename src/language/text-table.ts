import stringWidth from 'string-width';

export interface TableColumn {
  readonly name: string;
  /** Numbers are aligned on the right. */
  readonly numeric: boolean;
}

type Cells = readonly (string | null)[];

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** A longer cell is shown whole, but does not widen its column for all the other rows. */
const WIDEST_COLUMN = 200;

/** Spells out what a terminal would obey instead of showing: control characters and changes of direction. */
export function harmless(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** How many of a terminal's cells the text takes. */
export function widthOf(text: string): number {
  // Measuring is slow, and needless for Latin letters or for text that is too long to align.
  return text.length > 2 * WIDEST_COLUMN || /^[ -~\u00ae-\u02ff]*$/.test(text) ? text.length : stringWidth(text);
}

/** Draws rows in Spark's box as they arrive. When later rows are wider, the columns grow under a new heading. */
export class TextTable {
  private widths: readonly number[] = [];

  constructor(private readonly columns: readonly TableColumn[]) {}

  add(rows: readonly Cells[]): string {
    const names = this.columns.map(({ name }) => harmless(name));
    const shown = rows.map((row) => row.map((cell) => (cell === null ? 'NULL' : harmless(cell))));
    const before = this.widths;
    this.widths = names.map((name, index) => {
      const widest = shown.reduce((most, row) => Math.max(most, widthOf(row[index] ?? '')), widthOf(name));
      return Math.max(before[index] ?? 0, Math.min(widest, WIDEST_COLUMN));
    });
    const grown = this.widths.some((width, index) => width !== before[index]);
    const heading = grown ? this.rule() + this.line(names) + this.rule() : '';
    return heading + shown.map((row) => this.line(row)).join('');
  }

  /** The line that closes the box. */
  rule(): string {
    return `+${this.widths.map((width) => '-'.repeat(width + 2)).join('+')}+\n`;
  }

  private line(cells: readonly string[]): string {
    const padded = cells.map((cell, index) => {
      const padding = ' '.repeat(Math.max(0, (this.widths[index] ?? 0) - widthOf(cell)));
      return this.columns[index]?.numeric ? padding + cell : cell + padding;
    });
    return `| ${padded.join(' | ')} |\n`;
  }
}
