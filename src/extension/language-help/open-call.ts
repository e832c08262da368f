import { scanTokens } from '../../language/lexer';
import type { Dialect } from '../../language/tokens';

/** The innermost call that is still open at the end of the text, and which of its arguments is being written. */
export function openCall(text: string, dialect: Dialect): { name: string; argument: number } | undefined {
  const open: { name: string; argument: number }[] = [];
  let word = '';
  for (const token of scanTokens(text, dialect)) {
    const innermost = open.at(-1);
    if (/^[([{]$/.test(token.text)) open.push({ name: token.text === '(' ? word : '', argument: 0 });
    else if (/^[)\]}]$/.test(token.text)) open.pop();
    else if (token.text === ',' && innermost) innermost.argument++;
    word = token.kind === 'word' ? token.text : '';
  }
  return open.findLast(({ name }) => name !== '');
}

/** Where each parameter stands in a signature such as `substr(text, position[, length])`. */
export function parameterSpans(signature: string): [number, number][] {
  const [open, close] = [signature.indexOf('(') + 1, signature.lastIndexOf(')')];
  return [...signature.slice(open, Math.max(open, close)).matchAll(/[^\s,[\]][^,[\]]*/g)].map(({ index, 0: text }) => [
    open + index,
    open + index + text.trimEnd().length,
  ]);
}
