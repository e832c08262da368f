import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseConnectionText } from '../../src/language/connection-text';
import { splitStatements } from '../../src/language/statements';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';
import { ACCOUNT_LOGIN as login } from '../support/proxy-suite';
import { startProxy } from '../support/proxy/proxy';

const EXAMPLES = join(__dirname, '../../examples');

/** Runs examples/ in a keyspace that it makes and drops. */
async function tellBooksStory(connection) {
  const keyspace = `cassiopeia_test_${randomBytes(4).toString('hex')}`;
  const session = openTestSession(connection);
  const results = [];
  try {
    for (const file of readdirSync(EXAMPLES)
      .filter((name) => /^\d-.*\.[cs]ql$/.test(name))
      .sort()) {
      const dialect = file.endsWith('.cql') ? 'cql' : 'sql';
      const script = readFileSync(join(EXAMPLES, file), 'utf8').replaceAll('books_ks', keyspace);
      for (const { text } of splitStatements(script, dialect)) results.push(await session.run(text, { dialect }));
    }
  } finally {
    await session.run(`DROP KEYSPACE IF EXISTS ${keyspace}`, { dialect: 'cql' }).finally(session.close);
  }

  const answers = results.map(({ rows }) => JSON.stringify(rows));
  const expected = [
    [[5, 16.016000175476073, 11.33, 22.45, 80.08000087738037]],
    [
      ['A sign of four', 22.45],
      ['The adventures of Sherlock Holmes', 19.83],
      ['The memoirs of Sherlock Holmes', 14.22],
    ],
    [['The hounds of Baskerville', 99.33]],
  ];
  for (const rows of expected) assert.ok(answers.includes(JSON.stringify(rows)), `No statement gave ${rows}`);
  assert.ok(results.at(-1).outcome.stats.requestCharge > 0);
}

describe('the books story on Cosmos DB', function () {
  this.timeout(300_000);

  it('runs on the stand-in', async () => {
    const proxy = await startProxy(testConnection(), { cosmos: true, tls: true, login, ruPerSecond: 400 });
    await tellBooksStory(proxy.connection).finally(proxy.close);
  });

  it('runs on the account whose connection string is in CASSIOPEIA_TEST_COSMOS', async function () {
    if (!process.env.CASSIOPEIA_TEST_COSMOS) this.skip();
    await tellBooksStory(parseConnectionText(process.env.CASSIOPEIA_TEST_COSMOS).connection);
  });
});
