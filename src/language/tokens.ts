export type Dialect = 'sql' | 'cql';

export type TokenKind =
  | 'word'
  /** In backticks for SQL, in double quotes for CQL. */
  | 'quotedName'
  | 'string'
  | 'number'
  | 'uuid'
  /** `0x00ff` */
  | 'blob'
  | 'symbol'
  | 'comment'
  /** A line that parts notebook cells, such as `%sql`. */
  | 'cellMark'
  /** A string, quoted name or comment that runs to the end of the text. */
  | 'unclosed'
  /** A character that has no meaning in the language. */
  | 'stray';

export interface Token {
  readonly kind: TokenKind;
  /** As written, with any quotes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}
