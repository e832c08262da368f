import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { testConnection } from '../support/cassandra';
import { startProxy } from '../support/proxy/proxy';
import { eventually, shows } from './support/eventually';
import { useWindow } from './support/window';
import { TYPING_AS_IS } from './support/workbench';

const login = { username: 'reader', password: 'key-of-the-reader' };
const TOKEN = 'token-of-the-cluster';
const UNAUTHENTICATED = '16';

/** Stands where Spark would, notes the token of each call, and turns it away. */
async function startDoorkeeper() {
  const tokens: unknown[] = [];
  const server = createServer().listen(0, '127.0.0.1');
  server.on('session', (session) => session.unref());
  server.on('stream', (stream, headers) => {
    tokens.push(headers.authorization);
    stream.on('error', () => undefined);
    stream.respond({ 'content-type': 'application/grpc', 'grpc-status': UNAUTHENTICATED }, { endStream: true });
  });
  await once(server, 'listening');
  return { tokens, address: `127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => void server.close() };
}

(process.env.CASSIOPEIA_TEST_CASSANDRA ? describe : describe.skip)('In VS Code, with a Spark endpoint', function () {
  let cassandra: Awaited<ReturnType<typeof startProxy>>;
  let spark: Awaited<ReturnType<typeof startDoorkeeper>>;
  let planted: typeof spark;
  let closed: typeof spark;

  const window = useWindow(this, async () => {
    cassandra = await startProxy(testConnection(), { login });
    [spark, planted, closed] = await Promise.all([startDoorkeeper(), startDoorkeeper(), startDoorkeeper()]);
    closed.close();
    const { hosts, port } = cassandra.connection;
    const shop = { name: 'Shop', hosts, port, username: login.username };
    const workspace = { 'cassiopeia.connections': [{ ...shop, spark: { endpoint: `sc://${planted.address}` } }] };
    return {
      files: { 'sum.sql': 'SELECT 1 + 1;', '.vscode/settings.json': JSON.stringify(workspace) },
      settings: { 'cassiopeia.connections': [shop], ...TYPING_AS_IS },
    };
  });

  after(async () => {
    for (const each of [spark, planted]) each?.close();
    await cassandra?.close();
  });

  const settings = () => readFileSync(window.settingsFile, 'utf8');
  const saved = () => JSON.parse(settings())['cassiopeia.connections'][0].spark;

  it("takes no endpoint from the workspace, and keeps a pasted endpoint's token out of the settings", async () => {
    const { code } = window;
    await code.runFile('sum.sql');
    await code.answer(/key of reader/, login.password);
    await shows(() => code.results.rows(), [['2']]);
    await code.command('Cassiopeia: Run on Spark');
    const pasted = ` "sc://${spark.address}/;use_ssl=false;token=${TOKEN}" `;
    await code.answerAfterMistake(/Spark Connect endpoint/, 'spark://127.0.0.1:7077', /not a Spark Connect/, pasted);
    await code.choose(/change about Spark/, 'Done');
    await shows(saved, { endpoint: `sc://${spark.address}/;use_ssl=false` });
    assert.ok(!settings().includes(TOKEN));
  });

  it('calls the endpoint only once the user has agreed, and then with the token', async () => {
    const { code } = window;
    await code.dialog(new RegExp(`Send the key of Shop to Spark at ${spark.address}`), 'Cancel');
    await shows(() => code.statusBar(), /Shop Local engine/);
    assert.deepEqual(spark.tokens, []);
    await code.command('Cassiopeia: Run on Spark');
    await code.dialog(/Send the key/, 'Send the Key');
    await shows(() => code.results.messages(), /token/);
    assert.deepEqual(new Set(spark.tokens), new Set([`Bearer ${TOKEN}`]));
    assert.ok(!(await code.results.messages()).join().includes(TOKEN));
  });

  it('chooses the engine in the status bar, and does not ask again, even for a renamed connection', async () => {
    const { code } = window;
    await code.page.locator('.statusbar').getByText('Local engine').click();
    await code.choose(/Which engine/, 'Spark');
    await shows(() => code.statusBar(), /Shop Spark: /);
    await code.treeMenu('Shop', 'Edit Connection…');
    await code.choose(/what to change/, 'Name');
    await code.answer(/A name for/, 'Store');
    await code.choose(/what to change/, 'Save');
    await shows(() => code.statusBar(), new RegExp(`Store Spark: ${spark.address}`));
    spark.tokens.length = 0;
    await code.runFile('sum.sql');
    await eventually(() => assert.equal(spark.tokens[0], `Bearer ${TOKEN}`));
  });

  it('asks for the token and the agreement again for another endpoint, and says that it is not listening', async () => {
    const { code } = window;
    await code.replaceSettings(JSON.parse(settings().replace(spark.address, closed.address)));
    await shows(() => code.statusBar(), new RegExp(`Spark: ${closed.address}`));
    await code.runFile('sum.sql');
    await code.answer(new RegExp(`Bearer token for ${closed.address}`), '');
    await code.dialog(new RegExp(`Spark at ${closed.address}`), 'Send the Key');
    await shows(() => code.results.messages(), new RegExp(closed.address));
    assert.deepEqual(await code.results.rows(), []);
  });

  it('runs locally again once the endpoint is removed', async () => {
    const { code } = window;
    await code.treeMenu('Store', 'Set Up Spark…');
    await code.choose(/change about Spark/, 'Remove the Endpoint');
    await shows(saved, undefined);
    // The file is written before the extension hears of it.
    await shows(async () => /Spark/.test(await code.statusBar()), false);
    await code.runFile('sum.sql');
    await shows(() => code.results.rows(), [['2']]);
    assert.doesNotMatch(await code.statusBar(), /Spark|Local engine/);
    assert.deepEqual(planted.tokens, []);
  });
});
