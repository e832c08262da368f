import { parseSparkEndpoint } from '../../language/spark-endpoint';
import type { Connections } from '../connections/connections';
import type { Profile } from '../connections/profile';
import { storeSparkToken } from '../connections/save-connection';
import type { Job } from '../running/job';
import { answered, pick, refuse } from '../ui/prompts';
import { editSpark } from './spark-form';

/** Gives whether the connection has an endpoint afterwards. */
export async function setUpSpark(connections: Connections, profile: Profile): Promise<boolean> {
  const { profiles, passwords } = connections;
  if (profile.kind === 'sample') refuse('Spark cannot reach the sample. Choose a connection to a server.');
  const token = profile.spark && (await passwords.spark.token(profile.name, profile.spark));
  const { spark, sparkToken } = await editSpark({ spark: profile.spark, sparkToken: token });
  // The form may have been open for long, and must not undo what else changed meanwhile.
  const latest = profiles.find(profile.name);
  if (latest?.kind !== 'server') refuse(`There is no connection called ${profile.name}.`);
  await storeSparkToken(connections, { profile: { ...latest, spark }, sparkToken });
  await profiles.save({ ...latest, spark });
  return spark !== undefined;
}

export async function chooseEngine(connections: Connections, profile: Profile): Promise<void> {
  const spark = profile.kind === 'server' ? profile.spark : undefined;
  const address = spark && parseSparkEndpoint(spark.endpoint).address;
  const choice = await pick('Choose Engine', `Which engine should run SQL on ${profile.name}?`, [
    { label: 'Local', description: 'on this machine', icon: 'vm', value: 'local' },
    ...(spark ? [{ label: 'Spark', description: address, icon: 'sparkle', value: 'spark' }] : []),
    { label: 'Set Up Spark…', icon: 'gear', value: 'setUp' },
  ]);
  if (choice !== 'setUp') return connections.chosen.setOnSpark(profile.name, choice === 'spark');
  if ((await setUpSpark(connections, profile)) && !spark) await connections.chosen.setOnSpark(profile.name, true);
}

/** Fixes a job's engine, so that whatever is run again from its results runs where it did. */
export async function withEngine(connections: Connections, job: Job): Promise<Job> {
  const profile = connections.profiles.find(job.connection);
  if (!job.onSpark || !profile) {
    return { ...job, onSpark: job.onSpark ?? (job.dialect === 'sql' && connections.chosen.isOnSpark(profile)) };
  }
  if (job.dialect === 'cql') refuse('CQL goes to the server as it is written. Spark runs .sql files.');
  const isSetUp = (profile.kind === 'server' && profile.spark) || (await setUpSpark(connections, profile));
  return answered(isSetUp ? job : undefined);
}
