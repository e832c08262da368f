import { emulator, isConnectionString, readAccountAndKey, readConnectionString } from './connection-forms/cosmos-forms';
import { buildServer, unquoted } from './connection-forms/endpoints';
import { ConnectionTextError, type ParsedConnection } from './connection-forms/parsed-connection';
import { isSparkConfiguration, readSparkConfiguration } from './connection-forms/spark-configuration';
import { isUrl, readUrl } from './connection-forms/url';

export { ConnectionTextError, type ParsedConnection };

const LONGEST_TEXT = 64 * 1024;
const FORMS =
  "Give a Cosmos DB connection string, an account's name and key, cassandra://host:port, Spark's configuration, or the word emulator or sample.";

/** Undoes what word processors and web pages do to pasted text. */
function asTyped(text: string): string {
  return text
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/\u00a0/g, ' ')
    .replace(/[\u201c\u201d]/g, '"')
    .replace(/[\u2018\u2019]/g, "'");
}

/** Spaces alone part only addresses and dotted names, so that a password after a host is never looked up as one. */
const isHostList = (text: string): boolean =>
  /^[\w\s.,:%[\]-]+$/.test(text) &&
  text.split(',').every((item) => /^\s*\S*\s*$/.test(item) || item.match(/\S+/g)?.every((word) => /[.:]/.test(word)));

function readConnection(text: string): ParsedConnection['connection'] {
  if (text === '') throw new ConnectionTextError(`The connection is empty. ${FORMS}`);
  if (/^sample$/i.test(text)) return { kind: 'sample' };
  if (/^emulator$/i.test(text)) return emulator();
  if (isUrl(text)) return readUrl(text.replace(/\s*[\r\n]\s*/g, ''));
  if (isConnectionString(text)) return readConnectionString(text);
  const account = readAccountAndKey(text);
  if (account) return account;
  if (isHostList(text)) return buildServer({ hosts: text });
  throw new ConnectionTextError(`That is not a connection in a known form. ${FORMS}`);
}

/** Reads a connection in any of the forms in which people have one. */
export function parseConnectionText(text: string): ParsedConnection {
  if (text.length > LONGEST_TEXT) throw new ConnectionTextError(`That is too long to be a connection. ${FORMS}`);
  const typed = asTyped(text);
  if (isSparkConfiguration(typed)) return readSparkConfiguration(typed);
  return { connection: readConnection(unquoted(typed)), settings: {} };
}
