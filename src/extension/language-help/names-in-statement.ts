// Reads the names in a statement from its tokens alone, since a statement that is being typed seldom parses.
import { tokenize } from '../../language/lexer';
import { CQL_RESERVED, SQL_CLAUSE_WORDS } from '../../language/keywords';
import type { Dialect, Token } from '../../language/tokens';

export interface TableReference {
  readonly keyspace?: string;
  readonly table: string;
  readonly alias?: string;
}

export interface NameAtCursor {
  /** What kind of name belongs here. */
  readonly place: 'keyspace' | 'table' | 'column';
  /** The name before the dot. */
  readonly qualifier?: string;
  /** Empty where nothing has been typed yet. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly tables: readonly TableReference[];
}

const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'INTO', 'UPDATE', 'TABLE', 'TRUNCATE', 'OVERWRITE', 'DESCRIBE']);
const BEFORE_KEYSPACE = new Set(['USE', 'KEYSPACE']);

const wordOf = (token: Token | undefined): string => (token?.kind === 'word' ? token.text.toUpperCase() : '');
const isName = (token: Token | undefined): token is Token => token?.kind === 'word' || token?.kind === 'quotedName';

function nameOf({ kind, text }: Token, dialect: Dialect): string {
  if (kind === 'word') return dialect === 'cql' ? text.toLowerCase() : text;
  const quote = text.charAt(0);
  return text.slice(1, -1).replaceAll(quote + quote, quote);
}

/** The tables, and the places among the tokens at which each one's name starts or is still to be typed. */
function findTables(tokens: readonly Token[], dialect: Dialect): { tables: TableReference[]; places: Set<number> } {
  const tables: TableReference[] = [];
  const places = new Set<number>();
  const reserved = dialect === 'sql' ? SQL_CLAUSE_WORDS : CQL_RESERVED;
  const nameAt = (index: number): string | undefined => {
    const token = tokens[index];
    const word = wordOf(token);
    return isName(token) && !reserved.has(word) && word !== 'VALUES' && word !== 'TABLE'
      ? nameOf(token, dialect)
      : undefined;
  };
  tokens.forEach((token, index) => {
    if (!BEFORE_TABLE.has(wordOf(token))) return;
    let next = index;
    do {
      places.add(++next);
      const first = nameAt(next++);
      const qualified = tokens[next]?.text === '.';
      const table = qualified ? nameAt(next + 1) : first;
      if (first === undefined || table === undefined) return;
      if (qualified) next += 2;
      if (wordOf(tokens[next]) === 'AS') next++;
      const alias = nameAt(next);
      if (alias !== undefined) next++;
      tables.push({ keyspace: qualified ? first : undefined, table, alias });
    } while (tokens[next]?.text === ',');
  });
  return { tables, places };
}

/** Undefined inside a string, a number or a comment. */
export function nameAtCursor(statement: string, offset: number, dialect: Dialect): NameAtCursor | undefined {
  const all = tokenize(statement, dialect);
  const touched = all.findLast(({ start, end, kind }) => start <= offset && offset <= end && kind !== 'symbol');
  const current = isName(touched) ? touched : undefined;
  if (touched && !current && touched.start < offset) return undefined;
  const { start, end } = current ?? { start: offset, end: offset };

  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const index = tokens.filter((token) => token.end <= start).length;
  const qualifying = tokens[index - 1]?.text === '.' ? tokens[index - 2] : undefined;
  const first = qualifying ? index - 2 : index;
  const { tables, places } = findTables(tokens, dialect);
  return {
    place: places.has(first) ? 'table' : BEFORE_KEYSPACE.has(wordOf(tokens[first - 1])) ? 'keyspace' : 'column',
    qualifier: isName(qualifying) ? nameOf(qualifying, dialect) : undefined,
    name: current ? nameOf(current, dialect) : '',
    start,
    end,
    tables,
  };
}
