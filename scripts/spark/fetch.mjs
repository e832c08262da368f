import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../cache.mjs';
import { MissingToolError } from '../cassandra/fetch.mjs';

const SPARK_VERSION = '3.5.7';
const CONNECTOR_VERSION = '3.5.1';

/** For a jar that holds its own dependencies. */
const ALONE = '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>';

const dependency = (group, artifact, version, rest = '') =>
  `<dependency><groupId>${group}</groupId><artifactId>${artifact}_2.12</artifactId><version>${version}</version>${rest}</dependency>`;

const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>cassiopeia</groupId>
  <artifactId>scratch-spark</artifactId>
  <version>1</version>
  <dependencies>
    ${dependency('org.apache.spark', 'spark-sql', SPARK_VERSION)}
    ${dependency('org.apache.spark', 'spark-connect', SPARK_VERSION, ALONE)}
    ${dependency('com.datastax.spark', 'spark-cassandra-connector-assembly', CONNECTOR_VERSION, ALONE)}
  </dependencies>
</project>
`;

// On Windows mvn is a batch file, which only a shell can start.
const maven = (args, cwd) =>
  spawnSync('mvn', args, { cwd, shell: process.platform === 'win32', encoding: 'utf8', timeout: 20 * 60_000 });

/** Gives the folder with the jars of Spark, Spark Connect and the connector, which are downloaded the first time. */
export function fetchSpark() {
  const cache = cacheDirectory('spark');
  const jars = join(cache, `${SPARK_VERSION}-${CONNECTOR_VERSION}`);
  if (existsSync(jars)) return jars;
  if (maven(['--version']).status !== 0) {
    throw new MissingToolError('Spark is downloaded with Maven, and there is no mvn on PATH.');
  }

  console.error(`Downloading Spark ${SPARK_VERSION} and its Cassandra connector (about 250 MB)…`);
  const staging = mkdtempSync(join(cache, 'download-'));
  try {
    writeFileSync(join(staging, 'pom.xml'), POM);
    const goal = ['dependency:copy-dependencies', '-DincludeScope=runtime', '-DoutputDirectory=lib'];
    const { status, stdout, stderr } = maven(['--batch-mode', '--quiet', ...goal], staging);
    if (status !== 0) throw new Error(`Maven could not download Spark:\n${stdout}${stderr}`);
    // The folder appears whole or not at all.
    renameSync(join(staging, 'lib'), jars);
  } catch (error) {
    // Another process may have finished the same download first.
    if (!existsSync(jars)) throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return jars;
}
