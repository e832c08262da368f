import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  built,
  folderForEachTest,
  jsonLines,
  runCli,
  startNode,
  temporaryFolderVariables,
  until,
} from '../../support/processes';

describe('cassiopeia run', function () {
  this.timeout(120_000);
  const folder = folderForEachTest();
  const SAMPLE = ['run', '--connection', 'sample'];
  const run = (text: string, ...args: string[]) => runCli([...SAMPLE, '-e', text, ...args]);
  const start = (text: string, ...args: string[]) =>
    startNode([built('cli'), ...SAMPLE, '-e', text, ...args], { env: temporaryFolderVariables(folder.path) });

  it('prints tables, aligned for wide characters, and what a write did', async () => {
    const text =
      'SELECT id, name, email FROM shop.customers WHERE id IN (5, 7) ORDER BY id; DELETE FROM shop.customers WHERE id = 5';
    assert.deepEqual(await run(text), {
      status: 0,
      stderr: '',
      stdout: [
        '+----+-----------+-------------------+',
        '| id | name      | email             |',
        '+----+-----------+-------------------+',
        '|  5 | Bokhörnan | NULL              |',
        '|  7 | 月見書房  | shop7@example.com |',
        '+----+-----------+-------------------+',
        '2 rows',
        '',
        'Deleted 1 row from shop.customers.',
        '',
      ].join('\n'),
    });
  });

  it('prints one line of JSON for each statement, with every digit', async () => {
    const text =
      'SELECT 9007199254740993 AS n, 11.33F AS f;\nUSE shop;\n  SELECT FROM;\nSELECT nope FROM orders;\nEXPLAIN SELECT 1;\nSELECT * FROM range(25000)';
    const { status, stdout } = await run(text, '--format', 'json', '--keep-going');
    const [numbers, use, syntax, unknown, plan, many, ...rest] = jsonLines(stdout);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^\{"columns":\[\{"name":"n","type":"bigint"\},\{"name":"f","type":"float"\}\],"rows":\[\[9007199254740993,11\.33\]\],"stats":/,
    );
    assert.deepEqual(Object.keys(numbers.stats), [
      'rowsRead',
      'rowsWritten',
      'pages',
      'retries',
      'requestCharge',
      'elapsedMs',
    ]);
    assert.deepEqual([use.columns, use.rows, syntax.error.line, rest], [[], [], 3, []]);
    assert.deepEqual([unknown.error.line, unknown.error.column], [4, 8]);
    assert.match(plan.rows[0][0], /Physical Plan/);
    assert.deepEqual(many.rows.flat(), [...Array(25000).keys()]);
  });

  it('prints CSV in which null, empty text and formulas stay what they are', async () => {
    const text = `SELECT NULL AS a, '' AS b, 'x,"y"' AS c, 'a\\r\\nb' AS d, '=1+1' AS e, '+44 20 7946' AS f, -1 AS g; SELECT '\\'@x' AS h`;
    const guarded = await run(text, '--format', 'csv');
    assert.equal(guarded.stdout, `a,b,c,d,e,f,g\n,"","x,""y""","a\r\nb",'=1+1,+44 20 7946,-1\n\nh\n''@x\n`);
    assert.match(guarded.stderr, /1 cell .*--exact/);
    assert.match((await run(text, '--format', 'csv', '--exact')).stdout, /,=1\+1,[^]*\n'@x\n$/);
  });

  it('quotes CSV wherever a spreadsheet might part a cell', async () =>
    assert.equal((await run("SELECT 'a;=1' AS a, 'b\\tc' AS b", '--format', 'csv')).stdout, 'a,b\n"a;=1","b\tc"\n'));

  it('lets no value or name control the terminal', async () => {
    const value = '\x1b[2J\x9b\x07\u202e';
    const text = `SELECT '${value}' AS \`\x1b[1m\`; SELECT \`${value}\``;
    for (const format of ['table', 'json']) {
      const { stdout, stderr } = await run(text, '--format', format);
      assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
      if (format === 'json') assert.deepEqual(jsonLines(stdout)[0].rows, [[value]]);
    }
  });

  it('stops at an error, and points at it', async () => {
    writeFileSync(
      join(folder.path, 'a.sql'),
      Buffer.from('\ufeffUSE shop;\r\n\tSELECT nmae FROM customers;\r\nSELECT 1', 'utf16le'),
    );
    const { status, stdout, stderr } = await runCli([...SAMPLE, 'a.sql'], { cwd: folder.path });
    assert.deepEqual([status, stdout.includes('1 row')], [1, false]);
    assert.match(
      stderr,
      /^a\.sql:2:9: error: Column nmae .*name\?\n {2}2 \| {3}SELECT nmae FROM customers;\n {4}\| {10}\^{4}\n$/,
    );
  });

  it('repeats no password of a statement that fails, or of one on the same line', async () => {
    const text = [
      'SET spark.cassandra.auth.password=s3cret;',
      'SET spark.cassandra.auth.password:s3cret==;',
      "CREATE ROLE r WITH PASSWORD =\n's3cret'; SELECT nope;",
      "SELECT 1 WHERE password 's3cret' x;",
      'SELECT nope; -- password s3cret',
      'SELECT plain',
    ].join('\n');
    const { stdout, stderr } = await run(text, '--keep-going', '--format', 'json');
    assert.equal(jsonLines(stdout).filter(({ error }) => error).length, 7);
    assert.doesNotMatch(stdout + stderr, /s3cret/);
    assert.deepEqual(stderr.match(/^ +\d+ \|.*/gm), ['  7 | SELECT plain']);
  });

  it('prints no part of a result that fails late', async () => {
    const { status, stdout } = await run(
      "SELECT if(id < 50000, id, raise_error('late')) FROM range(60000)",
      '--format',
      'csv',
    );
    assert.deepEqual([status, stdout], [1, '']);
  });

  it('takes standard input, the environment, a keyspace and settings', async () => {
    const args = [
      'run',
      '--format',
      'json',
      '--keyspace',
      'books_ks',
      '--conf',
      'ttl=5',
      '--conf',
      'output.ttl=7',
      '--ru-budget',
      '90',
      '--ru-per-second',
      '40',
    ];
    const input = 'SELECT count(*) FROM books; SET ttl; SET cassiopeia.ru.budget; SET cassiopeia.ru.perSecond';
    const { stdout } = await runCli(args, { input, env: { CASSIOPEIA_CONNECTION: 'sample' } });
    assert.deepEqual(
      jsonLines(stdout).map(({ rows }) => rows[0].at(-1)),
      [5, '7', '90', '40'],
    );
  });

  const wrongCalls: [string[], RegExp][] = [
    [['run', '-e', 'SELECT 1'], /No connection is given/],
    [['walk'], /unknown command/],
    [[...SAMPLE, '--format', 'xml'], /table, json, csv/],
    [[...SAMPLE, 'missing.sql'], /missing\.sql cannot be read: there is no such file/],
    [[...SAMPLE, 'a.sql', '-e', 'SELECT 1'], /not both/],
    [[...SAMPLE, '--conf', 'ttl'], /KEY=VALUE/],
    [[...SAMPLE, '--conf', 'spark.cassandra.auth.password s3cret=='], /KEY=VALUE/],
    [['run', '--conection=account s3cret'], /unknown option '--conection'\nAdd --help/],
    [[...SAMPLE, 'HostName=h;Password=s3cret'], /cannot be read/],
    [['cassandra://me:s3cret@host'], /unknown command/],
    [[...SAMPLE, '--conf', 'cassiopeia.scan.split=2'], /Did you mean cassiopeia\.scan\.splits/],
    [[...SAMPLE, '--ru-budget', 'lots'], /cannot be lots/],
    [[...SAMPLE, '--ca', 'missing.pem'], /no file missing\.pem/],
  ];
  for (const [args, message] of wrongCalls) {
    it(`exits with 2 for ${args.join(' ')}`, async () => {
      const { status, stdout, stderr } = await runCli(args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /s3cret/);
    });
  }

  it('ends quietly when its reader leaves, unless statements are left', async () => {
    const outcomes = [];
    for (const more of ['', '; SELECT 2']) {
      const { child, done } = start(`SELECT * FROM range(500000)${more}`);
      await once(child.stdout, 'data');
      child.stdout.destroy();
      outcomes.push(await done);
    }
    assert.deepEqual([outcomes[0].status, outcomes[0].stderr, outcomes[1].status], [0, '', 1]);
    assert.match(outcomes[1].stderr, /statements after this one did not run/);
    assert.deepEqual(folder.engineFolders(), []);
  });

  // Windows has no signal that one process can send for Ctrl-C.
  (process.platform === 'win32' ? describe.skip : describe)('on Ctrl-C', () => {
    it('stops a query, and those after it, and leaves no file', async () => {
      const endless = 'SELECT max(hash(id)) FROM range(10000000000000)';
      const { child, output, done } = start(`SELECT 1; ${endless}; SELECT 2`, '--keep-going', '--format', 'json');
      await until(() => output.stdout.includes('\n'), 'the first statement has run');
      child.kill('SIGINT');
      const { status, stdout } = await done;
      assert.deepEqual([status, jsonLines(stdout).map((line) => line.error?.code)], [130, [undefined, 'cancelled']]);
      assert.deepEqual(folder.engineFolders(), []);
    });

    it('stops waiting for a reader that takes nothing', async () => {
      const { child } = start('SELECT * FROM range(5000000)');
      await once(child.stdout, 'data');
      child.stdout.pause();
      child.kill('SIGINT');
      assert.deepEqual(await once(child, 'exit'), [130, null]);
    });
  });
});
