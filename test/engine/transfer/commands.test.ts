import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { testConnection } from '../../support/cassandra';
import { runCli } from '../../support/processes';
import { startProxy } from '../../support/proxy/proxy';
import { transferSuite } from '../../support/transfers';

const KEYSPACE = 'transfer_commands';

describe('the commands export, import and copy', function () {
  this.timeout(120_000);
  const suite = transferSuite(KEYSPACE, [
    ...['t', 'u'].map((name) => `TABLE ${name} (id int PRIMARY KEY, s text, day date)`),
    'TABLE moments (id int PRIMARY KEY, at timestamp, day date, clock time)',
  ]);
  const cassiopeia = (args: string[], env = {}) =>
    runCli([...args, '--keyspace', KEYSPACE], {
      cwd: suite.folder,
      env: {
        CASSIOPEIA_CONNECTION: process.env.CASSIOPEIA_TEST_CASSANDRA,
        CASSIOPEIA_TO_CONNECTION: undefined,
        CASSIOPEIA_TO_PASSWORD: undefined,
        ...env,
      },
    });
  const textOf = (name: string) => readFileSync(suite.file(name), 'utf8');
  const idsIn = async (table: string) => (await suite.rows(`SELECT id FROM ${table} ORDER BY id`)).flat();
  before(() => suite.db.cql("INSERT INTO t (id, s, day) VALUES (1, '=A1', '2024-03-01')"));

  it('exports a table, and says what it guarded', async () => {
    const { status, stdout, stderr } = await cassiopeia(['export', `${KEYSPACE}.t`, 't.csv']);
    assert.deepEqual([status, stdout], [0, 'Exported 1 row to t.csv.\n']);
    assert.match(stderr, /^warning: 1 cell .*--exact/);
    assert.equal(textOf('t.csv'), "id,day,s\n1,2024-03-01,'=A1\n");
  });

  it('exports a query in the format that is named, and leaves no file when it fails', async () => {
    await cassiopeia(['export', 'SELECT s, id + 1 AS n FROM t', 'query.out', '--format', 'tsv', '--exact']);
    assert.equal(textOf('query.out'), 's\tn\n=A1\t2\n');
    const { status, stderr } = await cassiopeia(['export', 'SELECT dya FROM t', 'failed.csv']);
    assert.deepEqual([status, existsSync(suite.file('failed.csv'))], [1, false]);
    assert.match(stderr, /Did you mean day/);
  });

  it('says that an export wrote nothing when the server fails it', async () => {
    const intercept = ({ cql }) => (cql.includes(`${KEYSPACE}.t`) ? { code: 0x2100, message: 'No.' } : undefined);
    const proxy = await startProxy(testConnection(), { intercept });
    const args = ['export', 't', 'denied.csv', '--connection', `cassandra://127.0.0.1:${proxy.connection.port}`];
    const { status, stderr } = await cassiopeia(args).finally(() => proxy.close());
    assert.match(stderr, /no permission.* Nothing was written to denied\.csv/);
    assert.deepEqual([status, existsSync(suite.file('denied.csv'))], [1, false]);
  });

  it('previews without writing, and names the option that is needed', async () => {
    suite.file('days.csv', 'ID;Day\n5;01/02/2024\n');
    const open = await cassiopeia(['import', 'days.csv', 'u', '--preview']);
    assert.equal(open.status, 1);
    assert.match(open.stdout, /Give --date-order dmy or --date-order mdy/);
    const { status, stdout } = await cassiopeia(['import', 'days.csv', 'u', '--preview', '--date-order', 'mdy']);
    assert.match(stdout, /Delimiter: semicolon[^]*Day → day date, month first\n.*left as they are: s\n[^]*2024-01-02/);
    assert.deepEqual([status, await idsIn('u')], [0, []]);
  });

  it('puts bad rows where --rejects says, and takes them once they are mended', async () => {
    suite.file('some.csv', 'id,day\n10,2024-01-01\n11,soon\n');
    const first = await cassiopeia(['import', 'some.csv', 'u', '--rejects', 'bad.csv']);
    assert.match(first.stdout, /Imported 1 row .* Rejected 1 row, listed in .*bad\.csv\. Line 3: Column day/);
    assert.deepEqual([first.status, existsSync(suite.file('some.rejects.csv'))], [1, false]);
    suite.file('bad.csv', textOf('bad.csv').replace(/soon\n/, '2024-01-02\n'));
    const second = await cassiopeia(['import', 'bad.csv', 'u']);
    assert.deepEqual([second.status, second.stderr, await idsIn('u')], [0, '', [10, 11]]);
  });

  for (const format of ['csv', 'json', 'parquet', 'xlsx']) {
    it(`keeps times in ${format} from one time zone to another`, async () => {
      // New York's clocks skipped this hour, and on Kiritimati it was already the next day.
      await suite.db.cql(
        "INSERT INTO moments (id, at, day, clock) VALUES (1, '2024-03-10 02:30:00.123Z', '2024-03-10', '23:30:00')",
      );
      await cassiopeia(['export', 'moments', `moments.${format}`], { TZ: 'America/New_York' });
      await suite.db.cql('DELETE FROM moments WHERE id = 1');
      await cassiopeia(['import', `moments.${format}`, 'moments'], { TZ: 'Pacific/Kiritimati' });
      assert.deepEqual(await suite.rows('SELECT at, day, clock FROM moments'), [
        ['2024-03-10T02:30:00.123Z', '2024-03-10', '23:30:00.000000000'],
      ]);
    });
  }

  describe('between two servers', () => {
    const servers = { source: undefined, target: undefined };
    const writes = { source: 0, target: 0 };
    const urlOf = (name: string) => `cassandra://me@127.0.0.1:${servers[name].connection.port}`;
    const copy = (args: string[], env: object) =>
      cassiopeia(['copy', 't', 'u', '--connection', urlOf('source'), ...args], {
        CASSIOPEIA_PASSWORD: 'first',
        ...env,
      });
    beforeEach(async () => {
      await suite.db.cql('DELETE FROM u WHERE id = 1');
      for (const [name, password] of Object.entries({ source: 'first', target: 'second' })) {
        writes[name] = 0;
        const intercept = ({ kind }) => void (kind === 'write' && writes[name]++);
        servers[name] = await startProxy(testConnection(), { login: { username: 'me', password }, intercept });
      }
    });
    afterEach(() => Promise.all(Object.values(servers).map((server) => server.close())));

    it('writes to --to-connection, which outranks the environment', async () => {
      const env = { CASSIOPEIA_TO_CONNECTION: urlOf('source'), CASSIOPEIA_TO_PASSWORD: 'second' };
      const { status, stdout } = await copy(['--to-connection', urlOf('target')], env);
      assert.deepEqual([status, stdout, writes], [0, `Copied 1 row into ${KEYSPACE}.u.\n`, { source: 0, target: 1 }]);
      assert.deepEqual(await suite.rows('SELECT s FROM u WHERE id = 1'), [['=A1']]);
    });

    it('writes to CASSIOPEIA_TO_CONNECTION', async () => {
      const { status } = await copy([], {
        CASSIOPEIA_TO_CONNECTION: urlOf('target'),
        CASSIOPEIA_TO_PASSWORD: 'second',
      });
      assert.deepEqual([status, writes], [0, { source: 0, target: 1 }]);
    });

    it("never gives the target the source's password", async () => {
      // The target would take that password, so the copy fails only if it is not sent.
      servers.target.options.login.password = 'first';
      const { status, stderr } = await copy(['--to-connection', urlOf('target')], {});
      assert.deepEqual([status, writes], [1, { source: 0, target: 0 }]);
      assert.match(stderr, /wants a password for me, and the connection has none/);
    });

    it('takes no empty target for the source', async () => {
      const { status, stderr } = await copy(['--to-connection', ''], {});
      assert.deepEqual([status, writes], [2, { source: 0, target: 0 }]);
      assert.match(stderr, /--to-connection is empty/);
    });
  });
});
