import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { configure } from './configuration.mjs';
import { fetchCassandra, javaVersion } from './fetch.mjs';

const START_TIMEOUT_MS = 240_000;
const START_ATTEMPTS = 3;

async function freePorts(count) {
  const listeners = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(listeners.map((listener) => once(listener, 'listening')));
  const ports = listeners.map((listener) => listener.address().port);
  await Promise.all(listeners.map((listener) => once(listener.close(), 'close')));
  return ports;
}

async function launch(options) {
  const directory = mkdtempSync(join(tmpdir(), 'scratch-cassandra-'));
  const logFile = join(directory, 'server.log');
  const log = openSync(logFile, 'a');
  const child = spawn('java', configure({ ...options, directory }), { cwd: directory, stdio: ['ignore', log, log] });
  closeSync(log);
  const exited = once(child, 'exit');

  // The data is scratch, so nothing is gained by a clean shutdown.
  const kill = () => child.kill('SIGKILL');
  const removeData = () => rmSync(directory, { recursive: true, force: true, maxRetries: 10 });
  const abandon = () => {
    kill();
    removeData();
  };
  process.once('exit', abandon);
  const stop = async () => {
    process.off('exit', abandon);
    kill();
    await exited;
    removeData();
  };

  // An open port would prove nothing, since it may be another process's.
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!readFileSync(logFile, 'utf8').includes('Startup complete')) {
    if (child.exitCode !== null || child.signalCode !== null || Date.now() > deadline) {
      const output = readFileSync(logFile, 'utf8');
      await stop();
      throw new Error(`Cassandra did not start. Its log ends:\n${output.slice(-3000)}`, { cause: output });
    }
    await sleep(200);
  }
  return { url: `cassandra://127.0.0.1:${options.port}`, port: options.port, pid: child.pid, exited, stop };
}

/**
 * Starts an empty Cassandra on loopback, and gives `{ url, port, pid, exited, stop }`. It ends with this process at
 * the latest. Throws a `MissingToolError` where Java or Maven is missing.
 */
export async function startCassandra({ port: fixedPort, heapMegabytes = 1024 } = {}) {
  const java = javaVersion();
  const jars = fetchCassandra();
  for (let attempt = 1; ; attempt++) {
    const [freePort, storagePort] = await freePorts(2);
    try {
      return await launch({ java, jars, port: fixedPort ?? freePort, storagePort, heapMegabytes });
    } catch (error) {
      // Another process can take a port between its choice and Cassandra's bind.
      const portWasTaken = /in use|Failed to bind/.test(error.cause ?? '');
      if (!portWasTaken || fixedPort || attempt === START_ATTEMPTS) throw error;
    }
  }
}

/** Without this, a signal would end the process without its `exit` handlers, and leave Cassandra running. */
export function exitOnSignals() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(130));
}
