const SPECIAL_IN_CSV = /^$|^\s|\s$|[",;\t\r\n]/;
const SPECIAL_BETWEEN_TABS = /^$|^\ufeff|["\t\r\n]/;

export const quotedField = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Null is an empty field, and so the empty text is quoted. A spreadsheet may part cells at any of the delimiters. */
export const csvField = (text: string): string => (SPECIAL_IN_CSV.test(text) ? quotedField(text) : text);

/** For the clipboard, where only tabs part cells, and needless quotes would show wherever the text is pasted. */
export const clipboardField = (text: string): string => (SPECIAL_BETWEEN_TABS.test(text) ? quotedField(text) : text);
