const FORMULA_START = /^'*(?:\s*[=@+-]|[\t\r])/;
const PHONE_OR_NUMBER = /^'*[+-][\d\s().,/-]*(e[+-]?\d+)?$/i;

/** Text that already looks guarded counts too, so that taking one apostrophe off always gives the value back. */
export function looksLikeFormula(text: string): boolean {
  // Every exported text comes here, and most start with an ASCII letter or digit.
  const first = text.charCodeAt(0);
  if ((first > 64 && first < 127) || (first > 47 && first < 58)) return false;
  return FORMULA_START.test(text) && !PHONE_OR_NUMBER.test(text);
}

export const isGuarded = (text: string): boolean => text.startsWith("'") && looksLikeFormula(text);

/** An apostrophe keeps a spreadsheet from running the text. */
export const guarded = (text: string): string => (looksLikeFormula(text) ? `'${text}` : text);

export const unguarded = (text: string): string => (isGuarded(text) ? text.slice(1) : text);
