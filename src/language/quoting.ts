import { CQL_RESERVED, SQL_CLAUSE_WORDS, SQL_EXPRESSION_WORDS } from './keywords';
import type { Token } from './tokens';

export function sqlName(name: string): string {
  const upper = name.toUpperCase();
  const plain = /^[a-z_]\w*$/i.test(name) && !SQL_CLAUSE_WORDS.has(upper) && !SQL_EXPRESSION_WORDS.has(upper);
  return plain ? name : `\`${name.replaceAll('`', '``')}\``;
}

const SQL_ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\0': 'u0000' };

/** A quote is escaped with a backslash, since Spark would drop a doubled one. */
export function sqlString(text: string): string {
  return `'${text.replace(/['\\\n\r\t\0]/g, (character) => `\\${SQL_ESCAPES[character] ?? character}`)}'`;
}

export function cqlName(name: string): string {
  // CQL reads a word such as p1d as an ISO 8601 duration.
  const looksLikeDuration = /^p(\d+y)?(\d+m)?(\d+d)?(t(\d+h)?(\d+m)?(\d+s)?)?$|^p\d+w$/.test(name) && /\d/.test(name);
  const plain = /^[a-z][a-z\d_]*$/.test(name) && !CQL_RESERVED.has(name.toUpperCase()) && !looksLikeDuration;
  return plain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The name that a token of CQL stands for, if it is one. */
export function cqlNameOf(token: Token | undefined): string | undefined {
  if (token?.kind === 'quotedName') return token.text.slice(1, -1).replaceAll('""', '"');
  return token?.kind === 'word' ? token.text.toLowerCase() : undefined;
}

export const cqlString = (text: string): string => `'${text.replaceAll("'", "''")}'`;
