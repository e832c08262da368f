import { join } from 'node:path';
import { cacheDirectory } from '../cache.mjs';
import { fetchJars } from '../maven.mjs';

const SPARK = { group: 'org.apache.spark', version: '3.5.7' };
const CONNECTOR = { group: 'com.datastax.spark', version: '3.5.1' };

/** Gives the folder with the jars of Spark, Spark Connect and the connector, which are downloaded the first time. */
export const fetchSpark = () =>
  fetchJars({
    name: `Spark ${SPARK.version}`,
    megabytes: 250,
    folder: join(cacheDirectory('spark'), `${SPARK.version}-${CONNECTOR.version}`),
    artifacts: [
      { ...SPARK, artifact: 'spark-sql_2.12' },
      { ...SPARK, artifact: 'spark-connect_2.12', alone: true },
      { ...CONNECTOR, artifact: 'spark-cassandra-connector-assembly_2.12', alone: true },
    ],
  });
