import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderForEachTest, runCli } from '../../support/processes';

describe('a mistaken call to move data', function () {
  this.timeout(120_000);
  const folder = folderForEachTest();

  for (const [call, status, message] of [
    ['export orders o.csv', 2, /Write keyspace\.orders, or give --keyspace/],
    ['export SELECT 1 o.csv', 2, /goes in quotes/],
    ['export a.sql o.csv', 2, /not a file such as a\.sql/],
    ['export shop.orders o.csv --insert-into a.b', 2, /for a \.cql file/],
    ['import a.csv shop.customers --sheet x', 2, /for an xlsx workbook/],
    ['import a.csv shop.customers --primary-key id', 2, /needs --create/],
    ['import a.csv shop.customer', 1, /Did you mean customers\? If not, --create/],
    ['import a.csv shop.customers', 0, /sample keeps rows only until this command ends/],
    ['copy shop.orders other.orders --create', 1, /Keyspace other does not exist.*CREATE KEYSPACE/],
    ['copy shop.orders shop.orders --to-ca a.csv', 2, /needs --to-connection/],
    ['run a.csv', 2, /cassiopeia import loads it/],
  ] as const) {
    it(`says what to do about ${call}`, async () => {
      writeFileSync(join(folder.path, 'a.csv'), 'id\n1\n');
      writeFileSync(join(folder.path, 'a.sql'), 'SELECT 1');
      const env = { CASSIOPEIA_CONNECTION: 'sample', CASSIOPEIA_TO_CONNECTION: undefined };
      const outcome = await runCli(call.split(' '), { cwd: folder.path, env });
      assert.match(outcome.stderr, message);
      assert.equal(outcome.status, status);
    });
  }
});
