import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './bench';
import { openCassiopeia } from './cassiopeia';
import { checkAnswer } from './answers';
import { compare, geometricMean } from './measure';
import { sparkTestFiles } from './peers/fetch';
import { openSpark } from './peers/spark';
import { printTable, spread, verdict } from './report';
import { loadTpch } from './tpch-tables';

/** The 22 queries, each read from the server, at scale 0.1 for a million rows. Spark's answers are the right ones. */
export async function benchTpch({ connection, driver, rows, runs }: Bench): Promise<void> {
  const scale = rows / 10_000_000;
  const keyspace = await loadTpch(driver, scale);
  const contenders = [openCassiopeia(connection), openSpark(connection)] as const;
  try {
    for (const contender of contenders) await contender.run(`USE ${keyspace}`);
    const speeds: number[] = [];
    const lines: string[][] = [];
    for (let number = 1; number <= 22; number++) {
      console.error(`Timing TPC-H ${number}…`);
      const sql = readFileSync(join(sparkTestFiles(), 'tpch', `q${number}.sql`), 'utf8');
      // Getting the answer, and checking ours, warms both up.
      const workload = { name: `Q${number}`, sql, answer: (await contenders[1].run(sql)).rows };
      checkAnswer((await contenders[0].run(sql)).rows, workload);
      const [ours, spark] = await compare(contenders, workload, runs, { warmUps: 0 });
      speeds.push(spark.median / ours.median);
      lines.push([workload.name, spread(ours), spread(spark), (spark.median / ours.median).toFixed(2)]);
    }
    printTable(
      `TPC-H at scale ${scale}, median of ${runs} runs`,
      ['Query', 'Cassiopeia', 'Spark', 'Times as fast'],
      lines,
    );
    const mean = geometricMean(speeds);
    console.log(`\nGeometric mean: ${mean.toFixed(2)} times as fast (${verdict('at least 3', mean >= 3)}).`);
  } finally {
    await Promise.all(contenders.map((contender) => contender.close()));
  }
}
