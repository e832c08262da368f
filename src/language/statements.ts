import { scanTokens } from './lexer';
import type { Dialect } from './tokens';

export interface ScriptStatement {
  /** `script.slice(start, end)`: without the comments around it, and without its semicolon. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Parts a script at its semicolons and cell marks. A batch is one statement, up to APPLY BATCH. */
export function splitStatements(script: string, dialect: Dialect): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  let start: number | undefined;
  let end = 0;
  let inBatch = false;
  let tokenCount = 0;
  let firstWord = '';
  let previousWord = '';

  const finish = (): void => {
    if (start !== undefined) statements.push({ text: script.slice(start, end), start, end });
    start = undefined;
    inBatch = false;
    tokenCount = 0;
  };

  for (const token of scanTokens(script, dialect)) {
    if (token.kind === 'comment') continue;
    if (token.kind === 'cellMark' || (token.text === ';' && !inBatch)) {
      finish();
      continue;
    }
    const word = token.kind === 'word' ? token.text.toUpperCase() : '';
    if (tokenCount++ === 0) firstWord = word;
    if (word === 'BATCH' && firstWord === 'BEGIN') {
      if (previousWord === 'APPLY') inBatch = false;
      else if (tokenCount <= 3) inBatch = true;
    }
    previousWord = word;
    start ??= token.start;
    end = token.end;
  }
  finish();
  return statements;
}
