import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../cache.mjs';

export const CASSANDRA_VERSION = '5.0.9';

/** This machine lacks a program that a scratch Cassandra needs. */
export class MissingToolError extends Error {}

const POM = `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>cassiopeia</groupId>
  <artifactId>scratch-cassandra</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.cassandra</groupId>
      <artifactId>cassandra-all</artifactId>
      <version>${CASSANDRA_VERSION}</version>
    </dependency>
  </dependencies>
</project>
`;

// On Windows mvn is a batch file, which only a shell can start.
const maven = (args, cwd) =>
  spawnSync('mvn', args, { cwd, shell: process.platform === 'win32', encoding: 'utf8', timeout: 15 * 60_000 });

export function javaVersion() {
  const { stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  const version = Number(/version "(?:1\.)?(\d+)/.exec(stderr ?? '')?.[1]);
  if (version >= 11) return version;
  const found = version ? `PATH has Java ${version}` : 'there is no java on PATH';
  throw new MissingToolError(`Cassandra needs Java 11 or 17, and ${found}.`);
}

/** Gives the folder with Cassandra's jars, which are downloaded the first time. */
export function fetchCassandra() {
  const cache = cacheDirectory('cassandra');
  const jars = join(cache, CASSANDRA_VERSION);
  if (existsSync(jars)) return jars;
  if (maven(['--version']).status !== 0) {
    throw new MissingToolError('Cassandra is downloaded with Maven, and there is no mvn on PATH.');
  }

  console.error(`Downloading Cassandra ${CASSANDRA_VERSION} (about 70 MB)…`);
  const staging = mkdtempSync(join(cache, 'download-'));
  try {
    writeFileSync(join(staging, 'pom.xml'), POM);
    const goal = ['dependency:copy-dependencies', '-DincludeScope=runtime', '-DoutputDirectory=lib'];
    const { status, stdout, stderr } = maven(['--batch-mode', '--quiet', ...goal], staging);
    if (status !== 0) throw new Error(`Maven could not download Cassandra:\n${stdout}${stderr}`);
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
