/** Whether a statement must be kept out of history, logs and error text. Errs towards true. */
export const mentionsSecret = (text: string): boolean => /password|accountkey/i.test(text);

/** For a message that repeats what was typed: hides the secret of a connection string, a setting or a URL in it. */
export const withoutSecrets = (message: string): string =>
  message
    .replace(/((?:password|accountkey|token)["']?(?:\s*=\s*|:(?!\s)))(?:"[^"]*"|'[^']*'|[^\s;']+)/gi, '$1***')
    .replace(/(:\/\/[^\s:/@]*:)\S*@/g, '$1***@');

const SECRET_VALUE =
  /(?:password|accountkey)[`"']?(?:\s*[=:]\s*|\s+(?=['"])|(?<=auth\.password)\s+)(?:'([^']*(?:''[^']*)*)|"([^"]*)|([^\s;]+))/gi;
const WORD = /[\p{L}\p{N}_]+/gu;

/** For a message about a statement, which may quote any part of it: hides each word of the statement's secrets. */
export function withoutSecretsOf(statement: string, message: string): string {
  const words = new Set(
    [...statement.matchAll(SECRET_VALUE)].flatMap(([, ...forms]) => forms.join('').match(WORD) ?? []),
  );
  return message.replace(WORD, (word) => (words.has(word) ? '***' : word));
}
