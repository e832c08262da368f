import assert from 'node:assert/strict';
import { setUpTables } from '../conformance/run-cases';
import { TOP_THREE } from '../editor/support/books-story';
import { eventually, shows } from '../editor/support/eventually';
import { useWindow } from '../editor/support/window';
import { testConnection } from '../support/cassandra';
import { openSparkSession, sparkUrl } from './support';

const files = {
  'top.sql': 'SELECT book_name, book_price FROM books_ks.books ORDER BY book_price DESC LIMIT 3;',
  'view.sql': `CREATE OR REPLACE TEMP VIEW drawn AS SELECT java_method('java.util.UUID', 'randomUUID') AS id;
    SELECT id FROM drawn;`,
  'endless.sql': 'SELECT sum(hash(id)) FROM range(0, 1000000000000, 1, 2);',
  'delete.sql': "DELETE FROM books_ks.books WHERE book_id = 'b00001';",
};

describe('In VS Code, on Spark', function () {
  const window = useWindow(this, async () => {
    const session = openSparkSession();
    // Spark's first read of a table takes longer than the window is waited for.
    await setUpTables(session)
      .then(() => session.run(files['top.sql']))
      .finally(() => session.close());
    const { hosts, port } = testConnection();
    const connection = { name: 'Local', hosts, port, spark: { endpoint: sparkUrl() } };
    return { files, settings: { 'cassiopeia.connections': [connection] } };
  });

  it("ranks the books there, and shows the rows, their chart and Spark's plan", async () => {
    const { code } = window;
    await code.openFile('top.sql');
    await code.command('Cassiopeia: Run on Spark');
    await shows(() => code.results.rows(), TOP_THREE);
    await code.results.openTab('Chart');
    await shows(() => code.results.chart(), /book_price/);
    await code.results.openTab('Plan');
    await shows(() => code.results.planSteps(), /^TakeOrderedAndProject,.*BatchScan$/);
  });

  it('runs a whole file there, and refreshes its result there too', async () => {
    const { code } = window;
    const drawnId = async () => /^[\da-f-]{36}$/.exec((await code.results.rows())[0][0])[0];
    await code.openFile('view.sql');
    await code.command('Cassiopeia: Run File on Spark');
    const first = await eventually(drawnId);
    await code.results.press('Refresh');
    await eventually(async () => assert.notEqual(await drawnId(), first));
  });

  it('refuses a DELETE once the status bar has chosen Spark', async () => {
    const { code } = window;
    await code.page.locator('.statusbar').getByText('Local engine').click();
    await code.choose(/Which engine/, 'Spark');
    await shows(() => code.statusBar(), /Spark: /);
    await code.runFile('delete.sql');
    await shows(() => code.results.messages(), /Spark.*DELETE|DELETE.*Spark/);
  });

  it('cancels a job, and runs the next', async () => {
    const { code } = window;
    await code.runFile('endless.sql');
    await shows(() => code.statusBar(), /Running · \d+ s/);
    await code.results.press('Cancel');
    await shows(() => code.results.messages(), ['Cancelled.']);
    await code.runFile('top.sql');
    await shows(() => code.results.rows(), TOP_THREE);
  });
});
