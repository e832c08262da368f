import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ConnectionTextError, parseConnectionText } from '../../../src/language/connection-text';

const KEY = `${'aB3/+//x'.repeat(10)}Secret==`;
const HOST = 'shop.cassandra.cosmos.azure.com';
const account = { kind: 'server', hosts: [HOST], port: 10350, tls: {}, username: 'shop', password: KEY, cosmos: true };
const plain = (rest) => ({ kind: 'server', port: 9042, ...rest });
const connectionOf = (text) => parseConnectionText(text).connection;

describe('parseConnectionText', () => {
  const current = `HostName=${HOST};Username=shop;Password=${KEY};Port=10350`;
  const accountForms = {
    'a connection string': current,
    'in quotes, with a byte-order mark and a line break': `\ufeff "${current};"\r\n`,
    'in curly quotes': `\u201c${current}\u201d`,
    'wrapped inside the key': current.replace('Secret', '\r\n   Secret'),
    'a field to a line, in another order': `port = 10350\npassword = ${KEY}\nhostname = ${HOST}\nusername = shop`,
    'a line of a .env file': `COSMOS=${current}`,
    'the older string': `AccountEndpoint=https://${HOST}:443/;AccountKey=${KEY};ApiKind=Cassandra;`,
    'the older string without a scheme': `AccountEndpoint=${HOST};AccountKey=${KEY}`,
    'name and key': `shop ${KEY}`,
    'key and name on two lines': `"${KEY}"\n"shop"`,
    'host and key': `${HOST}, ${KEY}`,
    'a URL with the key unescaped': `cassandras://shop:${KEY}@${HOST}`,
    'a properties file': `# Cosmos\r\nspark.cassandra.connection.host=${HOST}\r\nspark.cassandra.auth.password : ${KEY.replaceAll('=', '\\=')}\r\n`,
    "a Java sample's properties": `cassandra_host=${HOST}\ncassandra_port=10350\ncassandra_username=shop\ncassandra_password=${KEY}\nssl_keystore_password=x`,
    "a cluster's configuration": `spark.cassandra.connection.host ${HOST}\nspark.cassandra.auth.password ${KEY}`,
    'options of spark-shell': `spark-shell --conf spark.cassandra.connection.host=${HOST} \\\n --conf "spark.cassandra.auth.password=${KEY}"`,
    'a Python dictionary': `{'spark.cassandra.connection.host': '${HOST}',\n 'spark.cassandra.connection.ssl.enabled': True, 'spark.cassandra.auth.password': '${KEY}'}`,
  };
  for (const [form, text] of Object.entries(accountForms)) {
    it(`reads an account from ${form}`, () =>
      assert.deepEqual(parseConnectionText(text), { connection: account, settings: {} }));
  }

  it("keeps the user of a region's endpoint", () => {
    const regional = 'shop-westus.cassandra.cosmos.azure.com';
    assert.deepEqual(connectionOf(current.replace(HOST, regional)), { ...account, hosts: [regional] });
  });

  const block = `import org.apache.spark.sql.cassandra._
    spark.conf.set("spark.cassandra.connection.host","${HOST}")
    spark.conf.set("spark.cassandra.connection.port", "10350") // don't change
    spark.conf.set("spark.cassandra.connection.ssl.enabled", "true")
    spark.conf.set("spark.cassandra.connection.ssl.trustStore.password", "hidden")
    spark.conf.set("spark.hadoop.fs.azure.account.key", "hidden")
    spark.conf.set("spark.cassandra.auth.username", "shop")
    spark.conf.set("spark.cassandra.auth.password",
      "${KEY}")
    //spark.conf.set("spark.cassandra.connection.connections_per_executor_max", "10")
    /* spark.conf.set("spark.cassandra.output.ttl", "10") */
    spark.conf.set("spark.cassandra.output.batch.size.rows", 1)
    spark.conf.set("spark.cassandra.connection.keep_alive_ms", "600000000")`;
  const settings = {
    'spark.cassandra.output.batch.size.rows': '1',
    'spark.cassandra.connection.keep_alive_ms': '600000000',
  };

  it('parts a block of spark.conf.set into a connection and settings without secrets', () => {
    assert.deepEqual(parseConnectionText(block), { connection: account, settings });
  });

  it('leaves out a password that code would fetch', () => {
    const connection = connectionOf(block.replace(`"${KEY}"`, 'dbutils.secrets.get("a", "b")'));
    assert.equal('password' in connection, false);
  });

  const servers = [
    ['sample', { kind: 'sample' }],
    ['cassandra://db1', plain({ hosts: ['db1'] })],
    ["'cassandra://me@db1:9043/'", plain({ hosts: ['db1'], port: 9043, username: 'me' })],
    [
      'cassandras://me:p%40s:s@[::1]:9142',
      plain({ hosts: ['::1'], port: 9142, tls: {}, username: 'me', password: 'p@s:s' }),
    ],
    [
      'cassandra://a,b:9043?dataCenter=West%20US&readOnly',
      plain({ hosts: ['a', 'b:9043'], dataCenter: 'West US', readOnly: true }),
    ],
    [
      'cassandras://a?skipVerification=true&cosmos=false',
      plain({ hosts: ['a'], tls: { skipVerification: true }, cosmos: false }),
    ],
    [' db1, db2 ,\ndb3 ', plain({ hosts: ['db1', 'db2', 'db3'] })],
    ['10.0.0.1:9043 10.0.0.2:9043', plain({ hosts: ['10.0.0.1', '10.0.0.2'], port: 9043 })],
    ['::1', plain({ hosts: ['::1'] })],
    [
      'spark.cassandra.connection.host=a,b\nspark.cassandra.connection.local_dc=dc1',
      plain({ hosts: ['a', 'b'], dataCenter: 'dc1' }),
    ],
  ];
  for (const [text, connection] of servers) {
    it(`reads ${JSON.stringify(text)}`, () => assert.deepEqual(connectionOf(text), connection));
  }

  it('knows the emulator by name and by its own connection string', () => {
    const emulator = connectionOf('Emulator');
    assert.deepEqual({ ...emulator, password: KEY }, { ...account, hosts: ['localhost'], username: 'localhost' });
    assert.deepEqual(connectionOf(`AccountEndpoint=https://localhost:8081/;AccountKey=${emulator.password}`), emulator);
  });

  const faults = [
    ['', /empty/],
    [KEY, /key alone/],
    ['db1 Secret', /known form/],
    [`mongodb://me:${KEY}@db1`, /cassandra:\/\//],
    ['cassandra://me:Secret', /port must be/],
    ['cassandra://db1:70000', /port must be/],
    ['cassandra://db1/shop', /keyspace/],
    ['cassandra://db1?Secret=1', /unknown option/],
    [`AccountEndpoint=https://shop.documents.azure.com:443/;AccountKey=${KEY}`, /NoSQL API/],
    [`${current}\n${current}`, /more than one/],
    [block.replace(HOST, 'YOUR_ACCOUNT_NAME.cassandra.cosmosdb.azure.com'), /placeholder/],
    [block.replace(`"${HOST}"`, '"shop" + suffix'), /connection\.host is computed/],
    [`spark.cassandra.auth.password=${KEY}`, /does not set spark\.cassandra\.connection\.host/],
    ['a'.repeat(100_000), /too long/],
  ];
  for (const [text, message] of faults) {
    it(`refuses with ${message}, and repeats no secret`, () => {
      assert.throws(
        () => parseConnectionText(text),
        (error) => error instanceof ConnectionTextError && message.test(error.message) && !/Secret/.test(error.message),
      );
    });
  }

  it('gives a connection or its own error for any text', () => {
    const piece = fc.oneof(fc.string(), fc.constantFrom('cassandra://', 'HostName=', ';', '@', '%', '[', '\n', block));
    const check = (pieces) => {
      try {
        return ['server', 'sample'].includes(connectionOf(pieces.join('')).kind);
      } catch (error) {
        return error instanceof ConnectionTextError;
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 6 }), check), { seed: 1, numRuns: 1000 });
  });
});
