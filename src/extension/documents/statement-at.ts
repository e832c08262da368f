import type { ScriptStatement } from '../../language/statements';

/**
 * The statement that a cursor means: the one that it is in, or else the one that ends on its line, or else the one
 * whose comment or indent it is in. On a blank line it is the one above, where the user has just stopped typing.
 */
export function statementAt(
  script: string,
  statements: readonly ScriptStatement[],
  offset: number,
): ScriptStatement | undefined {
  const before = statements.findLast(({ start }) => start <= offset);
  const after = statements.find(({ start }) => start > offset);
  if (!before || !after) return before ?? after;
  if (!script.slice(before.end, offset).includes('\n')) return before;
  const line = /^[^\n]*/.exec(script.slice(script.lastIndexOf('\n', offset - 1) + 1))?.[0] ?? '';
  return /^[\s;]*$/.test(line) ? before : after;
}
