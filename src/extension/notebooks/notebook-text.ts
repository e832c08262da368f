// A notebook's file: a first line that names the format, then each cell under a line such as `%% sql`. No output is kept.

const FORMAT_VERSION = 1;
const HEADING = /^%% cassiopeia notebook (\d+)\s*$/;
const CELL_MARK = /^%%[ \t]+(\S+)\s*$/;

export interface CellText {
  /** `markdown`, `sql` or `cql`. Any other is kept, and cannot be run. */
  readonly language: string;
  readonly text: string;
}

export interface NotebookText {
  readonly cells: readonly CellText[];
  /** That of the file, so that saving it changes no line needlessly. */
  readonly lineEnd: '\n' | '\r\n';
}

function decode(bytes: Uint8Array): string {
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('This notebook is not in UTF-8. Open it as text, and save it with that encoding.');
  }
}

export function readNotebook(bytes: Uint8Array): NotebookText {
  const text = decode(bytes);
  const lineEnd = /^[^\n]*\r\n/.test(text) ? '\r\n' : '\n';
  if (text.trim() === '') return { cells: [], lineEnd };
  const [heading = '', ...lines] = text
    .trimStart()
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
  const version = HEADING.exec(heading)?.[1];
  if (version === undefined)
    throw new Error(
      `This is not a Cassiopeia notebook, whose first line is "%% cassiopeia notebook ${FORMAT_VERSION}".`,
    );
  if (Number(version) !== FORMAT_VERSION)
    throw new Error(`This notebook has the format ${version}. Update Cassiopeia to open it.`);

  // Text that was typed above the first cell becomes a cell, so that saving does not lose it.
  const cells = [{ language: 'markdown', lines: [] as string[] }];
  for (const line of lines) {
    const language = CELL_MARK.exec(line)?.[1]?.toLowerCase();
    const current = cells.at(-1)?.lines ?? [];
    if (language === undefined) current.push(line.replace(/^\\(?=\\*%%)/, ''));
    else {
      if (current.at(-1) === '') current.pop();
      cells.push({ language, lines: [] });
    }
  }
  const read = cells.map((cell) => ({ language: cell.language, text: cell.lines.join('\n') }));
  return { cells: read[0]?.text.trim() ? read : read.slice(1), lineEnd };
}

/** A cell's line that starts like a mark gets a backslash. */
export function writeNotebook({ cells, lineEnd }: NotebookText): Uint8Array {
  const lines = cells.flatMap(({ language, text }) => [
    '',
    `%% ${language}`,
    ...text.split(/\r\n?|\n/).map((line) => (/^\\*%%/.test(line) ? `\\${line}` : line)),
  ]);
  return new TextEncoder().encode([`%% cassiopeia notebook ${FORMAT_VERSION}`, ...lines, ''].join(lineEnd));
}
