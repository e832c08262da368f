import { counted } from '../../language/counts';
import { unguarded } from '../../language/formula-guard';
import { CassiopeiaError } from '../../protocol/failure';
import { MOST_ROW_CHANGES } from '../../protocol/result-requests';

const MOST_CHARACTERS = 16_000_000;

type Rows = (string | null)[][];

/** The place of the quote that closes the one at `start`, or -1. */
function closingQuote(text: string, start: number): number {
  let at = text.indexOf('"', start + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Reads one row for a header, and one more to tell that there are too many. */
function parseRows(text: string): Rows {
  const ending = /\t|\r\n?|\n|$/g;
  const endingFrom = (at: number): RegExpExecArray => {
    ending.lastIndex = at;
    return ending.exec(text) as RegExpExecArray;
  };
  const rows: Rows = [];
  for (let at = text.startsWith('\ufeff') ? 1 : 0; at < text.length && rows.length < MOST_ROW_CHANGES + 2;) {
    const row: Rows[number] = [];
    for (let more = true; more;) {
      const close = text[at] === '"' ? closingQuote(text, at) : -1;
      // A spreadsheet's quotes go round a whole cell, so any others are part of its text.
      const isQuoted = close >= 0 && /^[\t\r\n]?$/.test(text.charAt(close + 1));
      const { index: end, 0: separator } = endingFrom(isQuoted ? close : at);
      row.push(isQuoted ? text.slice(at + 1, close).replaceAll('""', '"') : text.slice(at, end) || null);
      at = end + separator.length;
      more = separator === '\t';
    }
    rows.push(row);
  }
  return rows;
}

/** A spreadsheet's cells, parted by tabs. An empty cell is null, and `""` is empty text, as the grid copies them. */
export function pastedRows(text: string, copiedCell?: string): Rows {
  const tooMuch = `Up to ${counted(MOST_ROW_CHANGES, 'row')} and ${counted(MOST_CHARACTERS, 'character')} can be pasted. Import a file for more.`;
  if (text.length > MOST_CHARACTERS) throw new CassiopeiaError('limit', tooMuch);
  // The grid copies a single cell just as it is, tabs and line breaks included. Windows may change the breaks.
  if (copiedCell && copiedCell.replaceAll('\r', '') === text.replaceAll('\r', '')) return [[copiedCell]];
  if (!/[\t\r\n]/.test(text)) return text === '' ? [] : [[text]];
  const rows = parseRows(text);
  if (rows.length > MOST_ROW_CHANGES + 1) throw new CassiopeiaError('limit', tooMuch);
  return rows.map((row) => row.map((cell) => cell && unguarded(cell)));
}
