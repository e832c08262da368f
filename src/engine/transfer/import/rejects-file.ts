import { appendFile, rm, stat, truncate, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { CassiopeiaError } from '../../../protocol/failure';
import type { ImportRequest } from '../../../protocol/transfer-requests';
import { formatByExtension, onFile } from '../files';
import type { ImportPlan } from './import-plan';
import { firstBytes } from './readers/text-file';
import { REJECTS_HEADINGS } from './records';
import { asCsv, asJsonLines, type RejectsLayout } from './rejected-rows';
import type { ReadRow } from './row-reader';

const OWN_START = new RegExp(`^(\ufeff|\\{")?${REJECTS_HEADINGS[0]}\\b`);

/** The rows that did not load, each after its line and reason. Once mended, it can be imported. */
export class RejectsFile {
  private constructor(
    readonly path: string,
    private readonly layout: RejectsLayout,
    public bytes: number,
  ) {}

  /** Keeps the first `bytes`, which a resumed run has written already. */
  static async open(
    { file: source, rejectsFile: given, options = {} }: ImportRequest,
    plan: ImportPlan,
    bytes: number,
    warn: (message: string) => void,
  ): Promise<RejectsFile> {
    const asJson = plan.format.startsWith('json') && formatByExtension(given ?? '')?.endsWith('sv') !== true;
    const path = given ?? join(dirname(source), `${parse(source).name}.rejects.${asJson ? 'jsonl' : 'csv'}`);
    const [own, sources] = await Promise.all(
      [path, source].map((each) => stat(each, { bigint: true }).catch(() => undefined)),
    );
    if (own && own.ino === sources?.ino && own.dev === sources.dev)
      throw new CassiopeiaError('value', 'The rejects file cannot be the file that is imported.');
    if (own?.isDirectory())
      throw new CassiopeiaError('resources', `${path} cannot take the rejected rows: it is a folder.`);
    if (given !== undefined) await onFile(path, 'written', () => stat(dirname(path)));
    if (bytes > (own?.size ?? 0)) {
      const message = `${path} lacks the rows that the earlier run rejected. Give the same --rejects, or start over without --resume.`;
      throw new CassiopeiaError('value', message);
    }
    if (bytes > 0) await onFile(path, 'written', () => truncate(path, bytes));
    return new RejectsFile(path, asJson ? asJsonLines(plan) : asCsv(plan, options, warn), bytes);
  }

  async add(rows: readonly ReadRow[]): Promise<void> {
    if (rows.length === 0) return;
    const isNew = this.bytes === 0;
    const bytes = Buffer.from((isNew ? this.layout.head : '') + rows.map((row) => this.layout.line(row)).join(''));
    await onFile(this.path, 'written', () => (isNew ? writeFile : appendFile)(this.path, bytes));
    this.bytes += bytes.length;
  }

  /** After a clean import, an earlier one's file would look current. Says whether there was one, and it is gone. */
  async removeStale(): Promise<boolean> {
    try {
      if (this.bytes > 0 || !(await stat(this.path)).isFile()) return false;
      if (!OWN_START.test(String(await firstBytes(this.path, 32)))) return false;
      await rm(this.path);
      return true;
    } catch {
      // There is none, or another program holds it. The rows are loaded either way.
      return false;
    }
  }
}
