import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { SessionSpec } from '../../src/protocol/connection';
import { closedPort } from '../support/ports';
import { transferSuite } from '../support/transfers';

const LONG = '0.1234567890123456789012345';

describe('a session whose Spark is not listening', function () {
  this.timeout(60_000);
  const suite = transferSuite('beside_spark', ['TABLE prices (id int PRIMARY KEY, price decimal)']);
  const cql = (text: string) => suite.test.run(text, { dialect: 'cql' });
  let session: SessionSpec;

  before(async () => {
    session = { ...suite.test.session, id: 'on Spark', spark: { endpoint: `sc://127.0.0.1:${await closedPort()}` } };
    await cql('INSERT INTO prices (id, price) VALUES (1, 7.50)');
    await cql(`INSERT INTO prices (id, price) VALUES (2, ${LONG})`);
  });

  it('exports a table from the server, with every digit', async () => {
    await suite.export('prices', 'prices.csv', { session });
    const lines = readFileSync(suite.file('prices.csv'), 'utf8').trim().split(/\r?\n/);
    assert.deepEqual(lines.sort(), ['1,7.50', `2,${LONG}`, 'id,price']);
  });

  it('copies a table from the server, with its key and every digit', async () => {
    await suite.copy('prices', 'copied', { session, create: true });
    assert.deepEqual((await cql('SELECT price FROM copied WHERE id IN (1, 2)')).cells, [['7.50'], [LONG]]);
  });

  it('counts no rows for a DELETE that Spark will refuse', async () => {
    const request = { session, text: 'DELETE FROM prices', dialect: 'sql' } as const;
    assert.equal(await suite.test.engine.request('schema/impact', request), null);
  });
});
