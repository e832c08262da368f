import assert from 'node:assert/strict';
import { CassiopeiaError, type FailureCode } from '../../../src/protocol/failure';
import { loadWith } from './stand-in';

const nothing = () => ({ dispose() {} });
const BUDGET = { 'cassiopeia.ru.budget': '1000' };
const STATS = { rowsRead: 0, rowsWritten: 0, pages: 1, retries: 0, requestCharge: 10, elapsedMs: 1 };
const OUTCOME = { columns: [], rowCount: 500, complete: false, stats: STATS, warnings: [] };

let dialogButton: string | undefined;

/** Just enough of VS Code to run a job and keep its tabs. */
const vscode = {
  Disposable: { from: nothing },
  EventEmitter: class {
    private readonly listeners = [];
    event = (listener) => this.listeners.push(listener);
    fire = (value) => this.listeners.forEach((listener) => listener(value));
  },
  commands: { executeCommand() {} },
  languages: { createDiagnosticCollection: nothing },
  window: { showWarningMessage: async () => dialogButton, showInputBox: async () => '1000' },
  workspace: { onDidCloseTextDocument: nothing, onDidChangeTextDocument: nothing },
};

describe('a job in the editor', () => {
  const parts = loadWith(
    vscode,
    ...['activities', 'full-scan-warning', 'job', 'job-runner'].map((name) => `running/${name}`),
    ...['job-reports', 'result-board', 'tab-actions'].map((name) => `results/${name}`),
    'connections/sessions',
  );
  const profile = {
    kind: 'server',
    name: 'Account',
    hosts: ['db.example'],
    port: 10350,
    spark: { endpoint: 'sc://spark.example' },
  };
  let answers, sent, board, runner, actions;

  beforeEach(() => {
    sent = [];
    dialogButton = 'Run Anyway';
    answers = {
      'statement/preview': () => ({ cosmos: true, fullScans: ['k.t'] }),
      'statement/run': () => ({ ...OUTCOME, resultId: `result ${sent.length}` }),
    };
    const request = async (method, params) => {
      if (method === 'statement/run') sent.push(params);
      return answers[method]?.(params);
    };
    const engine = { request };
    const profiles = { find: () => profile, onDidChange: nothing };
    const passwords = { spark: { hasStrayToken: () => false, token: () => undefined } };
    const sessions = new parts.Sessions(engine, profiles, passwords);
    const connections = { engine, profiles, sessions, chosen: { isOnSpark: () => false } };
    const state = new Map();
    const warning = new parts.FullScanWarning(engine, {
      get: (key) => state.get(key),
      update: (key, value) => state.set(key, value),
    });
    const activities = new parts.Activities();
    runner = new parts.JobRunner(connections, activities, warning);
    board = new parts.ResultBoard(engine);
    actions = new parts.TabActions(board, activities);
    new parts.JobReports(connections, runner, board);
  });

  const run = (text: string, how = {}) => runner.run({ ...parts.singleStatement('Account', 'sql', text), ...how });
  const shownTab = () => board.describe().tabs[0];
  async function refreshAndReadAll() {
    await actions.refresh(board.tab(shownTab().id));
    await board.runAction(shownTab().actions.find(({ label }) => label === 'Read All Rows').id);
  }

  it('keeps the budget that was chosen at the warning for Refresh and Read All Rows', async () => {
    dialogButton = 'Set a Budget…';
    await run('SELECT * FROM k.t');
    await refreshAndReadAll();
    assert.deepEqual(
      sent.map(({ settings }) => settings),
      [BUDGET, BUDGET, BUDGET],
    );
  });

  it('stays on Spark for Refresh and Read All Rows', async () => {
    await run('SELECT * FROM k.t', { onSpark: true });
    await refreshAndReadAll();
    assert.deepEqual(
      sent.map(({ session }) => session.spark?.endpoint),
      Array(3).fill('sc://spark.example'),
    );
  });

  it('sends what SET has changed with each later statement, for an engine that has started again', async () => {
    const changedSettings = { 'spark.cassandra.output.ttl': '60' };
    answers['statement/run'] = () => ({ ...OUTCOME, changedSettings });
    await run('', { statements: ['SET ttl=60', 'SELECT 1'].map((text) => ({ text, start: 0 })) });
    await run('SELECT 2');
    assert.deepEqual(
      sent.map(({ session }) => session.changedSettings),
      [undefined, changedSettings, changedSettings],
    );
  });

  it('shows the request units of the count before a DELETE, whatever the answer', async () => {
    answers['statement/preview'] = () => ({ cosmos: true, fullScans: [] });
    answers['schema/impact'] = () => ({ action: 'delete', tables: ['k.t'], rows: 3, requestCharge: 7 });
    answers['statement/run'] = () => OUTCOME;
    for (const [button, charge] of [
      ['Delete', 17],
      [undefined, 7],
    ] as const) {
      dialogButton = button;
      await run('DELETE FROM k.t');
      assert.equal(board.requestCharge(), charge);
      assert.ok(board.describe().messages[0].figures.includes(`${charge} RU`));
    }
  });

  it('shows a warning that comes with later rows', async () => {
    await run('SELECT * FROM k.t');
    answers['result/rows'] = () => ({ ...OUTCOME, rows: [], complete: true, warnings: ['There may be more.'] });
    await actions.rows(board.tab(shownTab().id), 500, 100);
    assert.deepEqual(shownTab().warnings, ['There may be more.']);
  });

  it('shows the request units of reading on, when that fails', async () => {
    await run('SELECT * FROM k.t');
    answers['result/rows'] = ({ count }) => {
      if (count > 0) throw new CassiopeiaError('budget', 'The budget is spent.');
      return { ...OUTCOME, rows: [], stats: { ...STATS, requestCharge: 1000 } };
    };
    await assert.rejects(actions.rows(board.tab(shownTab().id), 500, 100), { code: 'budget' });
    assert.equal(board.requestCharge(), 1000);
  });

  const failWith = (code: FailureCode, message: string) =>
    (answers['statement/run'] = () => Promise.reject(new CassiopeiaError(code, message)));
  const shownMessage = () => board.describe().messages[0];
  const labels = () => shownMessage().actions.map(({ label }) => label);

  it('offers to try a query again when the server was away', async () => {
    failWith('connection', 'The port is closed.');
    await run('SELECT * FROM k.t');
    assert.deepEqual(labels(), ['Try Again', 'Edit Connection…', 'Open SQL']);
    answers['statement/run'] = () => ({ ...OUTCOME, resultId: 'result' });
    await board.runAction(shownMessage().actions[0].id);
    assert.deepEqual([board.describe().messages, shownTab().statement], [[], 'SELECT * FROM k.t']);
  });

  it('does not offer to repeat a run that writes', async () => {
    failWith('connection', 'The port is closed.');
    await run('', { statements: ['SELECT 1', 'INSERT INTO k.t VALUES (1)'].map((text) => ({ text, start: 0 })) });
    assert.deepEqual(labels(), ['Edit Connection…', 'Open SQL']);
  });

  it('says which name was meant in CQL, unless the server complained of something else', async () => {
    const message = 'Column nme does not exist in k.t. Did you mean name?';
    answers['schema/check'] = () => [[{ kind: 'error', message, span: { start: 7, end: 10 } }]];
    failWith('refused', 'Undefined column name nme in table k.t.');
    await run('SELECT nme FROM k.t', { dialect: 'cql' });
    assert.deepEqual([shownMessage().text, shownMessage().excerpt.marked], [message, 'nme']);
    failWith('refused', 'The login has no permission.');
    await run('SELECT nme FROM k.t', { dialect: 'cql' });
    assert.equal(shownMessage().text, 'The login has no permission.');
  });

  it("keeps the server's words when the check fails", async () => {
    answers['schema/check'] = () => Promise.reject(new CassiopeiaError('connection', 'The port is closed.'));
    failWith('refused', 'Undefined column name nme in table k.t.');
    await run('SELECT nme FROM k.t', { dialect: 'cql' });
    assert.equal(shownMessage().text, 'Undefined column name nme in table k.t.');
  });
});
