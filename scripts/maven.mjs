import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** This machine lacks a program that a scratch server needs. */
export class MissingToolError extends Error {}

const NO_OTHERS = '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>';

const dependency = ({ group, artifact, version, alone }) =>
  `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>${alone ? NO_OTHERS : ''}</dependency>`;

const pomOf = (artifacts) => `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>cassiopeia</groupId>
  <artifactId>scratch</artifactId>
  <version>1</version>
  <dependencies>${artifacts.map(dependency).join('')}</dependencies>
</project>
`;

// On Windows mvn is a batch file, which only a shell can start.
const maven = (args, cwd) =>
  spawnSync('mvn', args, { cwd, shell: process.platform === 'win32', encoding: 'utf8', timeout: 20 * 60_000 });

/** Fills `folder`, unless it exists, with the artifacts' jars and those that they need. One that is `alone` holds its own. */
export function fetchJars({ name, megabytes, folder, artifacts }) {
  if (existsSync(folder)) return folder;
  if (maven(['--version']).status !== 0) {
    throw new MissingToolError(`${name} is downloaded with Maven, and there is no mvn on PATH.`);
  }

  console.error(`Downloading ${name} (about ${megabytes} MB)…`);
  const staging = mkdtempSync(join(dirname(folder), 'download-'));
  try {
    writeFileSync(join(staging, 'pom.xml'), pomOf(artifacts));
    const goal = ['dependency:copy-dependencies', '-DincludeScope=runtime', '-DoutputDirectory=lib'];
    const { status, stdout, stderr } = maven(['--batch-mode', '--quiet', ...goal], staging);
    if (status !== 0) throw new Error(`Maven could not download ${name}:\n${stdout}${stderr}`);
    // The folder appears whole or not at all.
    renameSync(join(staging, 'lib'), folder);
  } catch (error) {
    // Another process may have finished the same download first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}
