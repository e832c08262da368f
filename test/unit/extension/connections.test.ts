import assert from 'node:assert/strict';
import { Passwords } from '../../../src/extension/connections/passwords';
import { readProfile, type ServerProfile, toSetting } from '../../../src/extension/connections/profile';
import { loadWith } from './stand-in';

const profile: ServerProfile = {
  kind: 'server',
  name: 'Shop',
  hosts: ['a.example'],
  port: 10350,
  tls: {},
  username: 'shop',
};

describe('a connection in the settings', () => {
  it('is stored with its format version, and read back', () => {
    const stored = {
      version: 1,
      name: 'Shop',
      kind: 'server',
      hosts: ['a.example'],
      port: 10350,
      tls: {},
      username: 'shop',
    };
    assert.deepEqual(toSetting(profile), stored);
    assert.deepEqual(toSetting(readProfile(stored) as ServerProfile), stored);
  });

  it('needs only a name and hosts when it is typed by hand', () => {
    const read = readProfile({ name: 'Local', hosts: ['localhost'], settings: { 'cassiopeia.scan.splits': 4 } });
    assert.deepEqual(read, {
      kind: 'server',
      name: 'Local',
      hosts: ['localhost'],
      port: 9042,
      settings: { 'cassiopeia.scan.splits': '4' },
    });
  });

  const mistakes = [
    [{ readonly: true }, /"readonly" is not one of .*readOnly/],
    [{ readOnly: 'true' }, /"readOnly" must be true or false/],
    [{ tls: true }, /"tls" must be an object/],
    [{ tls: { ca: 'ca.pem' } }, /"ca" is not one of caFile/],
    [{ hosts: 'localhost' }, /"hosts" must be a list/],
    [{ port: 70000 }, /"port" must be a port number/],
    [{ password: 'hunter2' }, /^remove "password"(?!.*hunter2)/],
    [{ version: 2 }, /needs an update/],
  ] as const;
  for (const [mistake, problem] of mistakes) {
    it(`is refused with ${JSON.stringify(mistake)}`, () => {
      assert.match((readProfile({ ...profile, ...mistake }) as { problem: string }).problem, problem);
    });
  }
});

describe('a stored password', () => {
  async function storedFor(owner: ServerProfile) {
    const secrets = new Map<string, string>();
    const passwords = new Passwords({
      get: async (key) => secrets.get(key),
      store: async (key, value) => void secrets.set(key, value),
      delete: async (key) => void secrets.delete(key),
    });
    await passwords.set(owner, 'key');
    return passwords;
  }

  it('outlasts changes that send it nowhere new', async () => {
    const passwords = await storedFor(profile);
    assert.equal(await passwords.get({ ...profile, hosts: ['A.example'], readOnly: true, color: 'red' }), 'key');
  });

  const changes = [
    { hosts: ['b.example'] },
    { hosts: ['a.example', 'b.example'] },
    { port: 9042 },
    { username: 'other' },
    { tls: undefined },
    { tls: { skipVerification: true } },
    { tls: { caFile: 'other.pem' } },
  ];
  for (const change of changes) {
    it(`is withheld once the connection has ${JSON.stringify(change, (_key, value) => value ?? null)}`, async () => {
      assert.equal(await (await storedFor(profile)).get({ ...profile, ...change }), undefined);
    });
  }
});

describe('the box for hosts', () => {
  const { readHosts } = loadWith({}, 'connections/draft');

  it('takes contact points parted by commas or spaces', () => {
    assert.deepEqual(readHosts('10.0.0.1 db2, db3', 9043), { hosts: ['10.0.0.1', 'db2', 'db3'], port: 9043 });
  });

  it('does not take a port for a host, and says where a URL goes', () => {
    assert.throws(() => readHosts('localhost 9042'), /9042 is not a host.*after a colon/);
    assert.throws(() => readHosts('cassandra://db:9042'), /choose Connection string/);
  });
});
