import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { ServerConnection } from '../../../src/protocol/connection';
import { checkAnswer } from '../answers';
import type { Contender } from '../bench';
import { connectorJar, pythonProgram } from './fetch';

export interface Spark extends Contender {
  run(sql: string): Promise<{ rows: unknown[][] }>;
}

/** Spark 3.5 as local[2], with pages of 5,000 rows and 2 shuffle partitions. */
export function openSpark({ hosts, port }: ServerConnection): Spark {
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', TZ: 'UTC' };
  const child = spawn(pythonProgram('python'), [join(__dirname, 'spark.py'), connectorJar(), hosts[0], String(port)], {
    env,
    cwd: tmpdir(),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  const run: Spark['run'] = async (sql) => {
    child.stdin.write(`${JSON.stringify(sql)}\n`);
    const reply = JSON.parse((await replies.next()).value ?? '{"error": "It has stopped."}');
    if (reply.error) throw new Error(`Spark failed on ${sql}: ${reply.error}`);
    return reply;
  };

  return {
    name: 'Spark',
    run,
    waysToRun: (workload) => ({ '': async () => checkAnswer((await run(workload.sql)).rows, workload) }),
    async close() {
      child.stdin.end();
      await exited;
    },
  };
}
