import { CQL_RESERVED, SQL_CLAUSE_WORDS } from './keywords';
import { tokenize } from './lexer';
import type { Dialect, Token } from './tokens';

const WIDTH = 100;

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

/** Words that are no name wherever they stand alone, so that their case can change without renaming a column. */
const SQL_CAPITALS = words(
  'SELECT DISTINCT FROM WHERE HAVING LIMIT JOIN ON AND OR NOT IN IS NULL AS BY CASE WHEN THEN ELSE BETWEEN LIKE UNION ' +
    'INTERSECT EXCEPT WITH INSERT INTO EXISTS TRUE FALSE',
);
/** Pairs of words that are keywords together, though one of them could be a name. */
const PHRASES =
  /^((GROUP|ORDER|PARTITION|SORT) BY|(LEFT|RIGHT|FULL|INNER|CROSS|NATURAL|OUTER|SEMI|ANTI) (JOIN|OUTER|SEMI|ANTI)|UNION ALL|LATERAL VIEW|PRIMARY KEY|ALLOW FILTERING|PER PARTITION|APPLY BATCH|NOT EXISTS|IF (NOT|EXISTS)|OR REPLACE|TEMP(ORARY)? VIEW|(CREATE|DROP|ALTER|CACHE|UNCACHE|TRUNCATE) (TABLE|VIEW|TYPE|INDEX|KEYSPACE)|USING (TTL|TIMESTAMP))$/;
const CLAUSES = words(
  'SELECT FROM WHERE HAVING LIMIT UNION INTERSECT EXCEPT QUALIFY JOIN SET VALUES WITH INSERT UPDATE DELETE',
);
const CLAUSE_PHRASES =
  /^((GROUP|ORDER|SORT) BY|\w+ (JOIN|OUTER|SEMI|ANTI)|LATERAL VIEW|ALLOW FILTERING|PER PARTITION|APPLY BATCH)$/;
const SPACED = words('= == != <> <= >= <=> || -> =>');
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

interface Piece {
  readonly text: string;
  /** In capitals, when it is a word that is not part of a dotted name. */
  readonly word: string;
  readonly spaceBefore: boolean;
  readonly startsClause: boolean;
  readonly endsLine: boolean;
  /** For a bracket, what it holds and what closes it. */
  inner?: Piece[];
  closer?: string;
}

function piecesOf(tokens: readonly Token[], dialect: Dialect): Piece[] {
  const wordAt = (index: number): string =>
    tokens[index]?.kind === 'word' && tokens[index - 1]?.text !== '.' && tokens[index + 1]?.text !== '.'
      ? tokens[index].text.toUpperCase()
      : '';
  const inPhrase = (index: number): boolean => PHRASES.test(`${wordAt(index)} ${wordAt(index + 1)}`);
  let openCases = 0;
  return tokens.map(({ text, kind, start }, index) => {
    const [word, before, previous] = [wordAt(index), wordAt(index - 1), tokens[index - 1]];
    const alias = before === 'AS' && word !== 'SELECT' && word !== 'WITH';
    const endsCase = word === 'END' && openCases > 0;
    openCases += Number(word === 'CASE') - Number(endsCase);
    const closesItem =
      previous !== undefined && previous.text !== ',' && !SQL_CLAUSE_WORDS.has(before) && before !== 'BY';
    const byPlace = /^(ASC|DESC|VALUES|SET|OVER)$/.test(word) && closesItem && previous.text !== '(';
    const reserved = dialect === 'cql' ? CQL_RESERVED.has(word) && !/^(SET|TOKEN)$/.test(word) : SQL_CAPITALS.has(word);
    const keyword =
      word !== '' &&
      !alias &&
      (index === 0 ||
        reserved ||
        endsCase ||
        inPhrase(index) ||
        inPhrase(index - 1) ||
        (byPlace && tokens[index + 1]?.text !== '<'));
    const continues =
      (word === 'FROM' && /^(DELETE|DISTINCT)$/.test(before)) || (inPhrase(index - 1) && before !== 'ALL');
    const endsLine = kind === 'comment' && !text.startsWith('/*');
    const tight = /^[,;)\]}]$/.test(text) || (previous !== undefined && previous.text in CLOSERS);
    const spaced = [text, previous?.text ?? ''].some((each) => SPACED.has(each)) || previous?.text === ',';
    return {
      text: keyword ? word : text,
      word,
      // Whether `-`, `<` or `(` touch their neighbours says what they are, and is left as it was written.
      spaceBefore: !tight && (spaced || start > (previous?.end ?? start)),
      startsClause: keyword && !continues && (CLAUSES.has(word) || CLAUSE_PHRASES.test(`${word} ${wordAt(index + 1)}`)),
      endsLine,
    };
  });
}

function nested(pieces: readonly Piece[]): Piece[] | undefined {
  const top: Piece[] = [];
  const open: Piece[] = [];
  for (const piece of pieces) {
    if (/^[)\]}]$/.test(piece.text)) {
      if (open.pop()?.closer !== piece.text) return undefined;
      continue;
    }
    (open.at(-1)?.inner ?? top).push(piece);
    if (Object.hasOwn(CLOSERS, piece.text)) open.push(Object.assign(piece, { inner: [], closer: CLOSERS[piece.text] }));
    if (open.length > 100) return undefined;
  }
  return open.length === 0 ? top : undefined;
}

const flat = (pieces: readonly Piece[]): string =>
  pieces
    .map(
      ({ text, spaceBefore, inner = [], closer = '' }, index) =>
        `${spaceBefore && index > 0 ? ' ' : ''}${text}${flat(inner)}${closer}`,
    )
    .join('');

const holdsLineComment = (pieces: readonly Piece[]): boolean =>
  pieces.some(({ endsLine, inner = [] }) => endsLine || holdsLineComment(inner));

const isQuery = (pieces: readonly Piece[]): boolean => /^(SELECT|WITH)$/.test(pieces[0]?.word ?? '');

function partedBefore(pieces: readonly Piece[], test: (piece: Piece, index: number) => boolean): Piece[][] {
  const parts: Piece[][] = [];
  pieces.forEach((piece, index) => {
    if (index === 0 || test(piece, index)) parts.push([]);
    parts.at(-1)?.push(piece);
  });
  return parts;
}

/** Parts a list after its commas, and conditions before AND and OR. A comment stays on the line that it follows. */
function itemsOf(pieces: readonly Piece[]): Piece[][] {
  let between = false;
  let angles = 0;
  const afterComma = (index: number): boolean =>
    pieces[index - 1]?.text === ',' ? !pieces[index]?.endsLine : !!pieces[index - 1]?.endsLine;
  const listed = partedBefore(pieces, (piece, index) => {
    if (
      piece.text === '<' &&
      (angles > 0 || /^(MAP|TUPLE|FROZEN|LIST|SET|VECTOR|ARRAY|STRUCT)$/.test(pieces[index - 1]?.word ?? ''))
    )
      angles++;
    else if (piece.text === '>' && angles > 0) angles--;
    return angles === 0 && afterComma(index);
  });
  if (listed.length > 1) return listed;
  return partedBefore(pieces, ({ word }) => {
    const parts = word === 'OR' || (word === 'AND' && !between);
    if (word === 'AND' || word === 'BETWEEN') between = word === 'BETWEEN';
    return parts;
  });
}

class Layout {
  constructor(private readonly step: string) {}

  clauses(pieces: readonly Piece[], indent: string): string[] {
    const declares = pieces[0]?.word === 'CREATE' && pieces.some(({ word }) => word === 'TABLE' || word === 'TYPE');
    return partedBefore(pieces, ({ startsClause }) => startsClause).flatMap((clause, index) =>
      declares && index === 0 ? this.line(clause, indent, true) : this.clause(clause, indent),
    );
  }

  private fits(pieces: readonly Piece[], indent: string): boolean {
    return !holdsLineComment(pieces) && indent.length + flat(pieces).length <= WIDTH;
  }

  private clause(pieces: readonly Piece[], indent: string): string[] {
    if (this.fits(pieces.at(-1)?.endsLine ? pieces.slice(0, -1) : pieces, indent)) return [indent + flat(pieces)];
    const [first = [], ...rest] = itemsOf(pieces);
    const deeper = indent + this.step;
    const others = rest.flatMap((item) =>
      this.line(item, pieces[0]?.word === 'WITH' && item.at(-1)?.inner ? indent : deeper),
    );
    const heading = /^(BY|DISTINCT)$/.test(first[1]?.word ?? '') ? 2 : 1;
    const isList = /^(SELECT|SET|VALUES|GROUP|ORDER)$/.test(first[0]?.word ?? '') && rest.length > 0;
    if (!isList) return [...this.line(first, indent), ...others];
    return [indent + flat(first.slice(0, heading)), ...this.line(first.slice(heading), deeper), ...others];
  }

  /** Opens the brackets that do not fit. `declares` opens the first whatever its length. */
  private line(pieces: readonly Piece[], indent: string, declares = false): string[] {
    const lines: string[] = [];
    let current = '';
    for (const piece of pieces) {
      const { inner, text, closer = '', spaceBefore, endsLine } = piece;
      const space = spaceBefore && current !== '' ? ' ' : '';
      if (inner?.length && (declares || !this.fits([piece], indent + current + space))) {
        const deeper = indent + this.step;
        lines.push(indent + current + (declares ? ' ' : space) + text);
        lines.push(
          ...(isQuery(inner) ? this.clauses(inner, deeper) : itemsOf(inner).flatMap((item) => this.line(item, deeper))),
        );
        [current, declares] = [closer, false];
      } else {
        current += space + flat([piece]);
      }
      if (endsLine) {
        lines.push(indent + current);
        current = '';
      }
    }
    return current === '' ? lines : [...lines, indent + current];
  }
}

/**
 * Lays out one statement. Only spaces and the case of keywords change, and the result is checked for that: a statement
 * that cannot be laid out faithfully comes back as it was.
 */
export function formatStatement(text: string, dialect: Dialect, indent = '  '): string {
  const tokens = tokenize(text, dialect);
  // What follows SET is raw text, in which spaces count.
  const raw =
    /^(re)?set$/i.test(tokens[0]?.text ?? '') || tokens.some(({ kind }) => kind === 'unclosed' || kind === 'stray');
  const pieces = raw ? undefined : nested(piecesOf(tokens, dialect));
  if (!pieces) return text;
  const formatted = new Layout(indent).clauses(pieces, '').join('\n');
  const spelling = ({ kind, text: written }: Token): string => (kind === 'word' ? written.toUpperCase() : written);
  const after = tokenize(formatted, dialect).map(spelling);
  return after.length === tokens.length && tokens.every((token, index) => spelling(token) === after[index])
    ? formatted
    : text;
}
