import { parse } from 'csv-parse/sync';
import { counted } from '../../language/counts';
import { unguarded } from '../../language/formula-guard';
import { CassiopeiaError } from '../../protocol/failure';
import { MOST_ROW_CHANGES } from '../../protocol/result-requests';

const MOST_CHARACTERS = 16_000_000;

type Rows = (string | null)[][];

function parseRows(text: string, quote: '"' | false): Rows {
  return parse(text, {
    delimiter: '\t',
    record_delimiter: ['\r\n', '\n', '\r'],
    quote,
    relax_quotes: true,
    relax_column_count: true,
    bom: true,
    // One for a header, and one to tell that there are too many.
    to: MOST_ROW_CHANGES + 2,
    cast: (field, { quoting }) => (field === '' && !quoting ? null : field),
  });
}

/** A spreadsheet's cells, parted by tabs. An empty cell is null, and `""` is empty text, as the grid copies them. */
export function pastedRows(text: string, copiedCell?: string): Rows {
  const tooMuch = `Up to ${counted(MOST_ROW_CHANGES, 'row')} and ${counted(MOST_CHARACTERS, 'character')} can be pasted. Import a file for more.`;
  if (text.length > MOST_CHARACTERS) throw new CassiopeiaError('limit', tooMuch);
  // The grid copies a single cell just as it is, tabs and line breaks included. Windows may change the breaks.
  if (copiedCell && copiedCell.replaceAll('\r', '') === text.replaceAll('\r', '')) return [[copiedCell]];
  if (!/[\t\r\n]/.test(text)) return text === '' ? [] : [[text]];
  let rows: Rows;
  try {
    rows = parseRows(text, '"');
  } catch {
    // A spreadsheet closes every quote that it opens, so this one is part of a cell's text.
    rows = parseRows(text, false);
  }
  if (rows.length > MOST_ROW_CHANGES + 1) throw new CassiopeiaError('limit', tooMuch);
  return rows.map((row) => row.map((cell) => cell && unguarded(cell)));
}
