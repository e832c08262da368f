import { parseSparkEndpoint } from '../../language/spark-endpoint';
import type { SparkSpec } from '../../protocol/spark';
import type { Profile, ServerProfile, SparkProfile } from '../connections/profile';
import type { SparkSecrets } from '../connections/spark-secrets';
import { confirm, refuse } from '../ui/prompts';
import { askToken } from './spark-form';

async function mayTakeKey(secrets: SparkSecrets, profile: ServerProfile, spark: SparkProfile): Promise<boolean> {
  const { address, tls, confidential } = parseSparkEndpoint(spark.endpoint);
  // The engine refuses an endpoint that is not confidential, and says why. There is nothing to agree to.
  if (profile.username === undefined || spark.catalog !== undefined || !confidential) return false;
  if (await secrets.hasAgreed(profile, spark)) return true;
  await confirm(
    `Send the key of ${profile.name} to Spark at ${address}?`,
    `Spark reads the tables itself, so it needs the password or key of ${profile.username}. ` +
      `The key travels ${tls ? 'over TLS' : 'to a port of this machine'}, and whoever runs that cluster can read it. ` +
      'You are asked once for this endpoint.\n\n' +
      "To send nothing, name one of the cluster's own catalogs in Set Up Spark.",
    'Send the Key',
  );
  await secrets.agree(profile, spark);
  return true;
}

/** Asks for what a session on Spark still lacks: a token for a changed endpoint, and the agreement to send the key. */
export async function sparkSpecFor(secrets: SparkSecrets, profile: Profile): Promise<SparkSpec> {
  if (profile.kind === 'sample' || !profile.spark) refuse(`${profile.name} has no Spark endpoint.`);
  const { name, spark } = profile;
  if (await secrets.hasStrayToken(name, spark)) await secrets.setToken(name, spark, (await askToken(spark)).sparkToken);
  return { ...spark, token: await secrets.token(name, spark), sendKey: await mayTakeKey(secrets, profile, spark) };
}
