import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EngineClient } from '../../../src/client/engine-client';
import { Session } from '../../../src/dataframe';
import type { RequestOptions } from '../../../src/protocol/engine-api';
import { built, folderForEachTest, startNode, temporaryFolderVariables, until } from '../../support/processes';

const ENDLESS = 'SELECT max(hash(id)) FROM range(10000000000000)';

describe('the engine client', function () {
  this.timeout(120_000);
  const folder = folderForEachTest();
  const environment = { ...process.env };
  const session = { id: 'one', connection: { kind: 'sample' } } as const;
  let client: EngineClient;
  const run = (text: string, options?: RequestOptions) =>
    client.request('statement/run', { session, text, dialect: 'sql' }, options);

  beforeEach(() => {
    client = new EngineClient({ enginePath: built('engine') });
    Object.assign(process.env, temporaryFolderVariables(folder.path));
  });
  afterEach(async () => {
    await client.close();
    for (const name of Object.keys(temporaryFolderVariables(''))) delete process.env[name];
    Object.assign(process.env, environment);
  });

  it('forks at first use, passes on errors whole, and leaves nothing when closed', async () => {
    await client.request('result/close', { resultId: 'none' });
    assert.equal(client.pid, undefined);
    assert.equal((await run('SELECT * FROM books_ks.books')).rowCount, 5);
    await assert.rejects(run('SELECT nope'), {
      name: 'CassiopeiaError',
      code: 'analysis',
      span: { start: 7, end: 11 },
    });
    const { pid } = client;
    const cutShort = assert.rejects(run(ENDLESS), { message: /closed|Cancelled/ });
    await client.close();
    await cutShort;
    assert.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
    assert.deepEqual(folder.engineFolders(), []);
  });

  it('reports progress, and cancels without losing the session', async () => {
    await run('CREATE TEMPORARY VIEW kept AS SELECT 1');
    const stop = new AbortController();
    await assert.rejects(run(ENDLESS, { signal: stop.signal, onProgress: () => stop.abort() }), { code: 'cancelled' });
    assert.equal((await run('SELECT * FROM kept')).rowCount, 1);
  });

  it('fails the running requests when the engine is killed, and starts another', async () => {
    const killed = run(ENDLESS, { onProgress: () => client.pid && process.kill(client.pid, 'SIGKILL') });
    await Promise.all([killed, run(ENDLESS)].map((request) => assert.rejects(request, { code: 'engineStopped' })));
    assert.deepEqual(folder.engineFolders(), []);
    assert.equal((await run('SELECT * FROM books_ks.books')).rowCount, 5);
  });

  it('tells of an engine that stops while idle, and the next has the same USE and SET', async () => {
    const stopped = new Promise<string>((onIdleStop) => {
      client = new EngineClient({ enginePath: built('engine'), onIdleStop });
    });
    const frames = new Session(client, session);
    await frames.run('USE books_ks');
    await frames.run('SET ttl=3600');
    process.kill(client.pid, 'SIGKILL');
    assert.match(await stopped, /stopped unexpectedly.*without the temporary views/);
    assert.equal((await frames.run('SET ttl')).rows[0].value, '3600');
    assert.equal(await frames.table('books').count(), 5);
  });

  it('says why an engine cannot start', async () => {
    client = new EngineClient({ enginePath: join(folder.path, 'missing.js') });
    await assert.rejects(run('SELECT 1'), { code: 'engineStopped', message: /Cannot find module .*missing\.js/ });
  });

  it('kills an engine that is too busy to heed a cancellation', async () => {
    writeFileSync(join(folder.path, 'busy.js'), 'for (;;);');
    client = new EngineClient({ enginePath: join(folder.path, 'busy.js'), patienceMs: 100 });
    await assert.rejects(run('SELECT 1', { signal: AbortSignal.timeout(50) }), {
      code: 'cancelled',
      message: /was stopped/,
    });
  });

  const script = (rest: string) =>
    `require(${JSON.stringify(built('dataframe'))}).connect('sample').then(async (session) => { ${rest} })`;

  it('lets a script end that never closes its session', async () => {
    const { done } = startNode(['-e', script("console.log(await session.table('books_ks.books').count())")]);
    assert.deepEqual(await done, { status: 0, stdout: '5\n', stderr: '' });
    await until(() => folder.engineFolders().length === 0, 'the engine has cleaned up');
  });

  it('has an engine that cleans up when its parent is killed mid-query', async () => {
    const kill = "{ onProgress: () => process.kill(process.pid, 'SIGKILL') }";
    const list = "console.log(require('fs').readdirSync(require('os').tmpdir()).join())";
    const { stdout } = await startNode(['-e', script(`${list}; await session.run('${ENDLESS}', ${kill})`)]).done;
    assert.match(stdout, /cassiopeia-/);
    await until(() => folder.engineFolders().length === 0, 'the engine has cleaned up');
  });
});
