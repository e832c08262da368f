import assert from 'node:assert/strict';
import { cases, checkCase, setUpTables } from '../conformance/run-cases';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';
import { ACCOUNT_LOGIN as login } from '../support/proxy-suite';
import { overloaded } from '../support/proxy/behaviour';
import { startProxy } from '../support/proxy/proxy';

describe('the engine through a stand-in for Cosmos DB', function () {
  this.timeout(120_000);
  let proxy;
  let session;

  before(async () => {
    const direct = openTestSession(testConnection());
    await setUpTables(direct).finally(direct.close);
    proxy = await startProxy(testConnection(), { cosmos: true, tls: true, login, dataCenter: 'West US' });
    session = openTestSession(proxy.connection, { settings: { 'cassiopeia.ru.perSecond': 'full' } });
  });
  after(async () => {
    await session?.close();
    await proxy?.close();
  });

  describe("gives Spark's recorded answers despite throttling, empty pages and dropped connections", () => {
    const faults = { throttleEvery: 37, retryAfterMs: 2, emptyPageEvery: 5, dropEvery: 211 };
    before(() => Object.assign(proxy.options, faults));
    after(() => Object.keys(faults).forEach((name) => delete proxy.options[name]));

    for (const recorded of cases) it(recorded.id, () => checkCase(session, recorded));

    it('met each fault, and sent nothing that Cosmos DB lacks', () => {
      const { throttled, emptyPages, drops, refused } = proxy.counts;
      assert.deepEqual([throttled > 0, emptyPages > 0, drops > 0, refused], [true, true, true, 0]);
    });
  });

  it('reports the charge of a statement and of its scan', async () => {
    proxy.resetCounts();
    const { stats, plan } = (await session.run('SELECT name FROM shop.customers ORDER BY name')).outcome;
    const scanOf = (step) => (step.scan ? step : scanOf(step.children[0]));
    assert.ok(proxy.counts.charge > 0);
    assert.deepEqual(
      [stats.requestCharge, scanOf(plan.root).metrics.requestCharge],
      Array(2).fill(proxy.counts.charge),
    );
  });

  it('stops a statement at its budget, and says what it had spent', async () => {
    const settings = { 'cassiopeia.ru.budget': '10' };
    proxy.resetCounts();
    const failure = await session.run('SELECT * FROM shop.orders ORDER BY 1', { settings }).catch((error) => error);
    assert.equal(failure.code, 'budget');
    assert.ok(failure.requestCharge >= 10 && failure.requestCharge <= proxy.counts.charge + 1e-6);
  });

  it('shows throttling in its progress, and can be cancelled meanwhile', async () => {
    proxy.options.intercept = ({ kind }) => (kind === 'read' ? overloaded(5000) : undefined);
    const cancelling = new AbortController();
    const onProgress = ({ throttled }) => throttled && cancelling.abort();
    const running = session.run('SELECT count(*) FROM shop.orders', { onProgress, signal: cancelling.signal });
    await assert.rejects(running, { code: 'cancelled' }).finally(() => delete proxy.options.intercept);
  });

  it('does a step itself that the server refuses', async () => {
    const sql = 'SELECT count(*) FROM shop.readings WHERE hour = 12';
    const refusal = { code: 0x2200, message: 'Not on this account' };
    proxy.options.intercept = ({ cql }) => (/count\(|ALLOW FILTERING/.test(cql) ? refusal : undefined);
    const { rows } = await session.run(sql).finally(() => delete proxy.options.intercept);
    assert.deepEqual(rows, [[18]]);
  });
});
