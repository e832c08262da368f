import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cacheDirectory } from '../cache.mjs';
import { fetchJars, MissingToolError } from '../maven.mjs';

const VERSION = '5.0.9';

export function javaVersion() {
  const { stderr } = spawnSync('java', ['-version'], { encoding: 'utf8' });
  const version = Number(/version "(?:1\.)?(\d+)/.exec(stderr ?? '')?.[1]);
  // Cassandra installs a security manager, which Java has refused since 24.
  if (version >= 11 && version < 24) return version;
  const found = version ? `PATH has Java ${version}` : 'there is no java on PATH';
  throw new MissingToolError(`Cassandra needs Java 11 or 17, and ${found}.`);
}

/** Gives the folder with Cassandra's jars, which are downloaded the first time. */
export const fetchCassandra = () =>
  fetchJars({
    name: `Cassandra ${VERSION}`,
    megabytes: 70,
    folder: join(cacheDirectory('cassandra'), VERSION),
    artifacts: [{ group: 'org.apache.cassandra', artifact: 'cassandra-all', version: VERSION }],
  });
