import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_TIMEOUT_MS = 240_000;
const OPENED = [
  'lang',
  'lang.invoke',
  'lang.reflect',
  'io',
  'net',
  'nio',
  'util',
  'util.concurrent',
  'util.concurrent.atomic',
]
  .map((name) => `java.${name}`)
  .concat('sun.nio.ch', 'sun.nio.cs', 'sun.security.action', 'sun.util.calendar', 'jdk.internal.ref');

function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/**
 * Starts Spark Connect, and gives `{ url, stop }`. It listens on every interface, whatever it is told, so the caller
 * must be in a network namespace or have the user's leave. It ends with this process at the latest.
 */
export async function startSpark({ jars, port, connector = true }) {
  if (await accepts(port)) throw new Error(`Spark needs the port ${port}, which is in use.`);
  const directory = mkdtempSync(join(tmpdir(), 'scratch-spark-'));
  const classPath = readdirSync(jars)
    .filter((jar) => connector || !jar.includes('cassandra'))
    // The connector's jar has copies of some of Spark's libraries, and Spark's must come first.
    .sort((a, b) => a.includes('cassandra') - b.includes('cassandra'))
    .map((jar) => join(jars, jar));
  const settings = {
    'spark.master': 'local[2]',
    'spark.connect.grpc.binding.port': port,
    'spark.ui.enabled': false,
    'spark.sql.shuffle.partitions': 2,
    // Compiling code for each query takes longer than these few rows do.
    'spark.sql.codegen.wholeStage': false,
    'java.io.tmpdir': directory,
  };
  const args = [
    ...['-Xmx1500m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:ReservedCodeCacheSize=200m'],
    ...OPENED.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...Object.entries(settings).map(([key, value]) => `-D${key}=${value}`),
    ...['-cp', classPath.join(delimiter), 'org.apache.spark.sql.connect.service.SparkConnectServer'],
  ];
  const logFile = join(directory, 'server.log');
  const log = openSync(logFile, 'a');
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', SPARK_LOCAL_HOSTNAME: 'localhost' };
  const child = spawn('java', args, { cwd: directory, env, stdio: ['ignore', log, log] });
  closeSync(log);
  const stop = () => {
    process.off('exit', stop);
    child.kill('SIGKILL');
    rmSync(directory, { recursive: true, force: true, maxRetries: 10 });
  };
  process.once('exit', stop);

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await accepts(port))) {
    if (child.exitCode !== null || child.signalCode !== null || Date.now() > deadline) {
      const output = readFileSync(logFile, 'utf8');
      stop();
      throw new Error(`Spark did not start. Its log ends:\n${output.slice(-3000)}`);
    }
    await sleep(250);
  }
  return { url: `sc://127.0.0.1:${port}`, stop };
}
