import { tokenize } from '../../language/lexer';
import { cqlName, sqlName } from '../../language/quoting';
import type { Dialect } from '../../language/tokens';
import type { Span } from '../../protocol/failure';

/** The edit that takes up an error's "Did you mean …?". Of a dotted name, only the part that is wrong changes. */
export function suggestedName(
  statement: string,
  dialect: Dialect,
  { message, span }: { message: string; span?: Span },
): (Span & { text: string }) | undefined {
  const meant = / Did you mean (.+)\?$/.exec(message)?.[1];
  if (meant === undefined || !span) return undefined;
  const names = tokenize(statement, dialect).filter(
    ({ kind, start, end }) => start >= span.start && end <= span.end && (kind === 'word' || kind === 'quotedName'),
  );
  const isWord = /^(Function |Syntax error|No CQL statement)/.test(message);
  const wrong = isWord || message.startsWith('Keyspace ') ? names[0] : names.at(-1);
  const quote = dialect === 'sql' ? sqlName : cqlName;
  return wrong && { start: wrong.start, end: wrong.end, text: isWord ? meant : quote(meant) };
}
