// Decides, for each token of a statement, its case and what comes before it. `format.ts` lays the pieces out.
import { CQL_RESERVED, SQL_CLAUSE_WORDS } from './keywords';
import type { Dialect, Token } from './tokens';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));
const pairs = (...patterns: string[]): RegExp => new RegExp(`^(${patterns.join('|')})$`);

/** Words that are no name wherever they stand alone, so that their case can change without renaming a column. */
const SQL_CAPITALS = words(`
  SELECT DISTINCT FROM WHERE HAVING LIMIT JOIN ON AND OR NOT IN IS NULL AS BY CASE WHEN THEN ELSE BETWEEN LIKE UNION
  INTERSECT EXCEPT WITH INSERT INTO EXISTS TRUE FALSE
`);
const CLAUSES = words(`
  SELECT FROM WHERE HAVING LIMIT UNION INTERSECT EXCEPT JOIN SET VALUES WITH INSERT UPDATE DELETE
`);
const CLAUSE_PHRASES = pairs(
  '(GROUP|ORDER|SORT) BY',
  '(LEFT|RIGHT|FULL|INNER|CROSS|NATURAL|OUTER|SEMI|ANTI) (JOIN|OUTER|SEMI|ANTI)',
  'LATERAL VIEW|ALLOW FILTERING|PER PARTITION|APPLY BATCH',
);
/** Pairs of words that are keywords together, though one of them could be a name. */
const OTHER_PHRASES = pairs(
  'PARTITION BY|PARTITION LIMIT|UNION ALL|PRIMARY KEY|CLUSTERING ORDER|IF (NOT|EXISTS)|USING (TTL|TIMESTAMP)',
  'OR REPLACE|TEMP(ORARY)? VIEW|(CREATE|DROP|ALTER|CACHE|UNCACHE|TRUNCATE) (TABLE|VIEW|TYPE|INDEX|KEYSPACE)',
);
const AFTER_AN_ITEM = words('ASC DESC VALUES SET OVER');
const GENERIC_TYPES = words('MAP TUPLE FROZEN LIST SET VECTOR ARRAY STRUCT');
const COMPARISONS = words('= == != <> < > <= >= <=> || -> =>');
const BEFORE_SPACED_BRACKET = words('VALUES KEY IN AS OVER FROM AND OR ON WHERE EXISTS');

export interface Piece {
  readonly text: string;
  /** In capitals, when it is a word that is not part of a dotted name. */
  readonly word: string;
  readonly spaceBefore: boolean;
  readonly startsClause: boolean;
  readonly endsLine: boolean;
  /** Within the angle brackets of a type, such as `map<text, int>`. */
  readonly inType: boolean;
  /** For a bracket, what it holds and what closes it. */
  inner?: Piece[];
  closer?: string;
}

export function piecesOf(tokens: readonly Token[], dialect: Dialect): Piece[] {
  const wordAt = (index: number): string =>
    tokens[index]?.kind === 'word' && tokens[index - 1]?.text !== '.' && tokens[index + 1]?.text !== '.'
      ? tokens[index].text.toUpperCase()
      : '';
  const pairAt = (index: number): string => `${wordAt(index)} ${wordAt(index + 1)}`;
  const startsPhrase = (index: number): boolean =>
    CLAUSE_PHRASES.test(pairAt(index)) || OTHER_PHRASES.test(pairAt(index));

  function isKeyword(index: number): boolean {
    const [word, before] = [wordAt(index), wordAt(index - 1)];
    if (word === '' || (before === 'AS' && word !== 'SELECT' && word !== 'WITH')) return false;
    if (index === 0 || startsPhrase(index) || startsPhrase(index - 1)) return true;
    if (!AFTER_AN_ITEM.has(word))
      return dialect === 'cql' ? CQL_RESERVED.has(word) && word !== 'TOKEN' : SQL_CAPITALS.has(word);
    const opensItem = /^[,(<]$/.test(tokens[index - 1]?.text ?? '') || SQL_CLAUSE_WORDS.has(before) || before === 'BY';
    return !opensItem && tokens[index + 1]?.text !== '<';
  }

  const continuesClause = (index: number): boolean =>
    /^(DELETE|DISTINCT) FROM$/.test(pairAt(index - 1)) ||
    (wordAt(index) === 'EXCEPT' && tokens[index - 1]?.text === '*') ||
    startsPhrase(index - 1);

  let [openCases, openTypes, afterComparison] = [0, 0, false];
  return tokens.map(({ text, kind, start }, index) => {
    const [word, previous] = [wordAt(index), tokens[index - 1]];
    const endsCase = word === 'END' && openCases > 0;
    openCases += Number(word === 'CASE') - Number(endsCase);
    if (text === '<' && GENERIC_TYPES.has(wordAt(index - 1))) openTypes++;
    const inType = openTypes > 0;
    if (text === '>' && inType) openTypes--;

    const keyword = endsCase || isKeyword(index);
    const compares = !inType && COMPARISONS.has(text);
    const tight = /^[,;)\]}]$/.test(text) || /^[([{]$/.test(previous?.text ?? '');
    const spaced =
      compares ||
      afterComparison ||
      previous?.text === ',' ||
      (text === '(' && BEFORE_SPACED_BRACKET.has(wordAt(index - 1)) && isKeyword(index - 1));
    afterComparison = compares;
    return {
      text: keyword ? word : text,
      word,
      // Whether `-` or `:` touch their neighbours can say what they are, and is left as it was written.
      spaceBefore: !tight && (spaced || start > (previous?.end ?? start)),
      startsClause: keyword && !continuesClause(index) && (CLAUSES.has(word) || CLAUSE_PHRASES.test(pairAt(index))),
      endsLine: kind === 'comment' && !text.startsWith('/*'),
      inType,
    };
  });
}
