/** The engine's advice names the command line's flags. Each has a button or a choice here. */
const WORDS: readonly (readonly [flags: string, words: string])[] = [
  [' Run it again with --resume to go on from there.', ''],
  ['Give the same --rejects, or start over without --resume', 'Start again'],
  ['Start over, without --resume', 'Start again'],
  ['--exact turns that off', 'The exact formats leave it out'],
  ['--exact keeps it', 'Change the Form can keep it'],
  [', as with --escape backslash', ''],
  [', as with --escape cqlsh', ''],
  ['--escape quote keeps', 'Change the Form can keep'],
  ['give --header no', 'say so in Change the Form'],
  ['give --encoding', 'name another in Change the Form'],
  ['with --encoding', 'in Change the Form'],
  ['with --delimiter', 'in Change the Form'],
  ['ive --format', 'ive the format'],
  ['--columns', 'Change the Columns'],
  ['; --primary-key', '; Change the Primary Key'],
  ['key with --primary-key', 'key with Change the Primary Key'],
];

export const inEditorWords = (message: string): string =>
  WORDS.reduce((text, [flags, words]) => text.replaceAll(flags, words), message);
