/** Text that already looks guarded counts too, so that taking one apostrophe off always gives the value back. */
export const looksLikeFormula = (text: string): boolean =>
  /^'*(?:\s*[=@+-]|[\t\r])/.test(text) && !/^'*[+-][\d\s().,/-]*(e[+-]?\d+)?$/i.test(text);

export const isGuarded = (text: string): boolean => text.startsWith("'") && looksLikeFormula(text);

/** Null is an empty field, and so the empty text is quoted. A spreadsheet may part cells at any of the delimiters. */
export const csvField = (text: string): string =>
  /^$|^\s|\s$|[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
