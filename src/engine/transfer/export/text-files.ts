import { writeFile } from 'node:fs/promises';
import { csvField } from '../../../language/delimited-fields';
import { looksLikeFormula } from '../../../language/formula-guard';
import { cqlName } from '../../../language/quoting';
import { CassiopeiaError } from '../../../protocol/failure';
import type { TableName } from '../../../protocol/transfer-requests';
import { containsType, type DataType } from '../../types/data-type';
import { cqlLiteral, displayText, jsonText } from '../../types/text';
import type { Row, Value } from '../../types/value';
import { cqlTypeFor } from '../new-tables';
import { syntaxName } from '../tables';
import { distinctNames, type ExportJob } from './file-writer';

const CHARACTERS_AT_ONCE = 500_000;

type CellWriter = (value: Value) => string;

/** Each row is `before`, then its cells with `between` them, then `after`. */
interface Layout {
  readonly head?: string;
  readonly cells: readonly CellWriter[];
  readonly before?: (isFirst: boolean) => string;
  readonly between: string;
  readonly after: string;
  readonly tail?: string;
}

function writeText({ path, batches }: ExportJob, layout: Layout): Promise<void> {
  const { head = '', cells, before, between, after, tail = '' } = layout;
  const line = (row: Row): string => {
    let text = '';
    for (let index = 0; index < cells.length; index++)
      text += (index > 0 ? between : '') + (cells[index] as CellWriter)(row[index] ?? null);
    return text + after;
  };
  async function* pieces(): AsyncGenerator<Buffer, void> {
    let [text, isFirst] = [head, true];
    for await (const rows of batches) {
      for (const row of rows) {
        text += before ? before(isFirst) + line(row) : line(row);
        isFirst = false;
        if (text.length < CHARACTERS_AT_ONCE) continue;
        yield Buffer.from(text);
        text = '';
      }
    }
    yield Buffer.from(text + tail);
  }
  return writeFile(path, pieces());
}

/** Gives the number of cells that got an apostrophe. */
export async function writeDelimited(job: ExportJob, delimiter: string, exact: boolean): Promise<number> {
  let guardedCells = 0;
  const textField = (text: string): string => {
    if (exact || !looksLikeFormula(text)) return csvField(text);
    guardedCells++;
    return csvField(`'${text}`);
  };
  const cellWriter = (type: DataType): CellWriter => {
    if (type.kind === 'string') return (value) => (value === null ? '' : textField(value as string));
    if (['array', 'map', 'struct'].includes(type.kind))
      return (value) => (value === null ? '' : csvField(displayText(value, type)));
    return (value) => (value === null ? '' : displayText(value, type));
  };
  await writeText(job, {
    head: `${job.columns.map(({ name }) => textField(name)).join(delimiter)}\n`,
    cells: job.columns.map(({ type }) => cellWriter(type)),
    between: delimiter,
    after: '\n',
  });
  return guardedCells;
}

export function writeJson(job: ExportJob, form: 'array' | 'lines'): Promise<void> {
  const keys = distinctNames(job).map((name) => `${JSON.stringify(name)}:`);
  const cells = job.columns.map(
    ({ type }, index): CellWriter =>
      (value) =>
        `${keys[index]}${jsonText(value, type)}`,
  );
  return writeText(
    job,
    form === 'lines'
      ? { cells, before: () => '{', between: ',', after: '}\n' }
      : { head: '[', cells, before: (isFirst) => (isFirst ? '\n{' : ',\n{'), between: ',', after: '}', tail: '\n]\n' },
  );
}

export function writeInserts(job: ExportJob, into: TableName): Promise<void> {
  const cells = job.columns.map(({ name, type, stored }): CellWriter => {
    if (stored?.column.type.kind === 'counter')
      throw new CassiopeiaError('unsupported', `${name} is a counter, which no INSERT can set. Cast it to bigint.`);
    if (containsType(type, ({ kind }) => kind.endsWith('Interval')))
      throw new CassiopeiaError('unsupported', `${name} holds intervals, which CQL lacks. Cast it to string.`);
    const cqlType = stored?.column.type ?? cqlTypeFor(type);
    return (value) => cqlLiteral(value, cqlType);
  });
  const table = syntaxName(into).parts.map(cqlName).join('.');
  const start = `INSERT INTO ${table} (${distinctNames(job).map(cqlName).join(', ')}) VALUES (`;
  return writeText(job, { cells, before: () => start, between: ', ', after: ');\n' });
}
