import { buildServer, readFlag, readPort } from './endpoints';
import { ConnectionTextError, type ParsedConnection } from './parsed-connection';

const KEY = String.raw`(?:spark|cassiopeia)\.[\w.]+|cassandra_(?:host|port|username|password)`;
const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
/** A line of a properties file, of spark-defaults.conf or of a Databricks cluster's configuration. */
const PROPERTY = new RegExp(String.raw`^[ \t]*(${KEY})(?:[ \t]*[=:]|[ \t]+(?![ \t(])|$)(.*)$`, 'gim');
/** Two arguments of a call, or an entry of a dictionary or a Map. Only a literal's value can be known. */
const PAIR = new RegExp(
  String.raw`["'](${KEY})["']\s*(?:,|:|->)\s*(?:(${QUOTED}|\d+|true|false)(?=\s*(?:[,)}]|$)))?`,
  'gim',
);
const CONF_OPTION = new RegExp(String.raw`--conf\s+(?:(["'])(${KEY})=(.*?)\1|(${KEY})=(${QUOTED}|\S*))`, 'gi');
const STRING_OR_COMMENT = new RegExp(String.raw`(${QUOTED})|(?<!\S)(?:#|//).*|(?<=[),;])//.*|/\*[^]*?\*/`, 'g');

/** The names in the properties files of Microsoft's Java samples. */
const SAMPLE_NAMES: Readonly<Record<string, string>> = {
  cassandra_host: 'spark.cassandra.connection.host',
  cassandra_port: 'spark.cassandra.connection.port',
  cassandra_username: 'spark.cassandra.auth.username',
  cassandra_password: 'spark.cassandra.auth.password',
};
const OF_THE_CONNECTION = /^spark\.cassandra\.(auth\.|connection\.(host$|port$|ssl\.|local_?dc$|config\.))/i;
/** The rest of a Spark job's configuration is not ours, and may hold other services' secrets. */
const OF_THE_ENGINE =
  /^(spark\.cassandra\.|cassiopeia\.|spark\.sql\.(session\.timeZone|ansi\.enabled|caseSensitive)$)/i;

export const isSparkConfiguration = (text: string): boolean =>
  /spark\.cassandra\.\w+\.\w|cassandra_host\s*[=:]/i.test(text);

function literalValue(text: string): string {
  return text
    .trim()
    .replace(/^(['"])(.*)\1$/, '$2')
    .replace(/\\([\\'"=:#! ])/g, '$1');
}

/** Keys with their values; a value that code would compute is undefined. */
function readPairs(text: string): [string, string | undefined][] {
  const lines = text.replace(/\r\n?/g, '\n');
  const code = lines.replace(PROPERTY, '').replace(STRING_OR_COMMENT, '$1');
  const found = [
    ...[...lines.replace(/\\\n[ \t]*/g, '').matchAll(PROPERTY)].map((match) => [match[1], match[2]]),
    ...[...code.matchAll(PAIR)].map((match) => [match[1], match[2]]),
    ...[...code.matchAll(CONF_OPTION)].map((match) => [match[2] ?? match[4], match[3] ?? match[5]]),
  ];
  return found.map(([key = '', value]) => [
    SAMPLE_NAMES[key.toLowerCase()] ?? key.replace(/^spark\.sql\.catalog\.\w+\.(?=spark\.)/, ''),
    value === undefined ? undefined : literalValue(value),
  ]);
}

/** Calls such as `spark.conf.set(…)` in Scala or Python, `--conf` options, or a properties file. */
export function readSparkConfiguration(text: string): ParsedConnection {
  const own = new Map<string, string | undefined>();
  const settings: Record<string, string> = {};
  for (const [key, value] of readPairs(text)) {
    const ours = OF_THE_ENGINE.test(key);
    // A password usually comes from a secret store, and can be asked for later.
    if (ours && value === undefined && !/password$/i.test(key)) {
      throw new ConnectionTextError(`The value of ${key} is computed by code. Write it out in quotes.`);
    }
    if (OF_THE_CONNECTION.test(key)) own.set(key.toLowerCase().replace(/^spark\.cassandra\.|_/g, ''), value);
    else if (ours && value !== undefined) settings[key] = value;
  }

  const hosts = own.get('connection.host');
  if (!hosts) throw new ConnectionTextError('The configuration does not set spark.cassandra.connection.host.');
  const port = own.get('connection.port');
  const ssl = own.get('connection.ssl.enabled');
  const connection = buildServer({
    hosts,
    port: port ? readPort(port) : undefined,
    tls: ssl && readFlag('spark.cassandra.connection.ssl.enabled', ssl) ? {} : undefined,
    username: own.get('auth.username'),
    password: own.get('auth.password'),
    dataCenter: own.get('connection.localdc') || undefined,
  });
  return { connection, settings };
}
