import { appendFile, stat, truncate, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { CassiopeiaError } from '../../../protocol/failure';
import { csvField, looksLikeFormula } from '../csv-fields';
import { onFile } from '../files';
import { textOf } from './records';
import type { ReadRow } from './row-reader';

const lineOf = (cells: readonly (string | null)[]): string =>
  `${cells.map((text) => (text === null ? '' : csvField(looksLikeFormula(text) ? `'${text}` : text))).join(',')}\n`;

/** A CSV file of the rows that did not load, each after its line and reason. Once mended, it can be imported. */
export class RejectsFile {
  private constructor(
    readonly path: string,
    private readonly headings: readonly string[],
    public bytes: number,
  ) {}

  /** Keeps the first `bytes`, which a resumed run has written already. */
  static async open(
    source: string,
    given: string | undefined,
    headings: readonly string[],
    bytes: number,
  ): Promise<RejectsFile> {
    const path = given ?? join(dirname(source), `${parse(source).name}.rejects.csv`);
    const [own, sources] = await Promise.all(
      [path, source].map((each) => stat(each, { bigint: true }).catch(() => undefined)),
    );
    if (own && own.ino === sources?.ino && own.dev === sources.dev)
      throw new CassiopeiaError('value', 'The rejects file cannot be the file that is imported.');
    if (given !== undefined) await onFile(path, 'written', () => stat(dirname(path)));
    if (bytes > (own?.size ?? 0)) {
      const message = `${path} lacks the rows that the earlier run rejected. Give the same --rejects, or start over without --resume.`;
      throw new CassiopeiaError('value', message);
    }
    if (bytes > 0) await onFile(path, 'written', () => truncate(path, bytes));
    return new RejectsFile(path, headings, bytes);
  }

  async add(rows: readonly ReadRow[]): Promise<void> {
    if (rows.length === 0) return;
    const head = this.bytes === 0 ? lineOf(['rejected_line', 'rejected_reason', ...this.headings]) : '';
    const lines = rows.map(({ record: { line, cells }, fault = '' }) => {
      const length = Math.max(cells.length, this.headings.length);
      return lineOf([String(line), fault, ...Array.from({ length }, (_, index) => textOf(cells[index]))]);
    });
    const bytes = Buffer.from(head + lines.join(''));
    await onFile(this.path, 'written', () => (head ? writeFile : appendFile)(this.path, bytes));
    this.bytes += bytes.length;
  }
}
