import assert from 'node:assert/strict';
import { readProfile, type ServerProfile } from '../../../src/extension/connections/profile';
import { SparkSecrets } from '../../../src/extension/connections/spark-secrets';

const spark = { endpoint: 'sc://spark.example:443/;use_ssl=true;x-cluster=a' };
const profile: ServerProfile = { kind: 'server', name: 'Shop', hosts: ['a.example'], port: 9042, username: 'shop' };

function newSecrets() {
  const stored = new Map<string, string>();
  return new SparkSecrets({
    get: async (key) => stored.get(key),
    store: async (key, value) => void stored.set(key, value),
    delete: async (key) => void stored.delete(key),
  });
}

describe("a connection's Spark secrets", () => {
  const elsewhere = [
    { endpoint: 'sc://other.example:443/;use_ssl=true;x-cluster=a' },
    { endpoint: 'sc://spark.example:444/;use_ssl=true;x-cluster=a' },
    { endpoint: 'sc://spark.example:443/;x-cluster=a' },
    { ...spark, caFile: 'other.pem' },
  ];

  it('give the token only for the address and TLS that it was entered for', async () => {
    const secrets = newSecrets();
    await secrets.setToken('Shop', spark, 'secret');
    assert.equal(await secrets.token('Shop', { ...spark, catalog: 'main' }), 'secret');
    for (const other of elsewhere) {
      assert.deepEqual(
        [await secrets.token('Shop', other), await secrets.hasStrayToken('Shop', other)],
        [undefined, true],
      );
    }
  });

  it('hold an agreement for one key and one endpoint, until they are forgotten', async () => {
    const secrets = newSecrets();
    await secrets.agree(profile, spark);
    await secrets.setToken('Shop', spark, 'secret');
    assert.equal(await secrets.hasAgreed(profile, spark), true);
    for (const other of [...elsewhere, { endpoint: spark.endpoint.replace('cluster=a', 'cluster=b') }])
      assert.equal(await secrets.hasAgreed(profile, other), false);
    for (const change of [{ hosts: ['b.example'] }, { username: 'admin' }])
      assert.equal(await secrets.hasAgreed({ ...profile, ...change }, spark), false);
    await secrets.forget('Shop');
    assert.equal(await secrets.hasAgreed(profile, spark), false);
  });
});

describe('a Spark endpoint in the settings', () => {
  const mistakes = [
    ['a token', { ...spark, token: 'secret' }, /remove the Spark token/],
    ['a token in the endpoint', { endpoint: 'sc://spark.example/;token=secret' }, /remove the Spark token/],
    ['an agreement', { ...spark, sendKey: true }, /"sendKey" is not one of/],
    ['no endpoint', { catalog: 'main' }, /must be an object with an "endpoint"/],
    ["a master's URL", { endpoint: 'spark://spark.example:7077' }, /not a Spark Connect endpoint/],
  ] as const;
  for (const [what, entry, complaint] of mistakes) {
    it(`is refused with ${what}`, () => {
      const { problem } = readProfile({ ...profile, spark: entry }) as { problem: string };
      assert.match(problem, complaint);
      assert.doesNotMatch(problem, /secret/);
    });
  }
});
