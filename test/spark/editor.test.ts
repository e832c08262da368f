import { setUpTables } from '../conformance/run-cases';
import { TOP_THREE } from '../editor/support/books-story';
import { shows } from '../editor/support/eventually';
import { useWindow } from '../editor/support/window';
import { testConnection } from '../support/cassandra';
import { openSparkSession, sparkUrl } from './support';

const files = {
  'top.sql': 'SELECT book_name, book_price FROM books_ks.books ORDER BY book_price DESC LIMIT 3;',
  'endless.sql': 'SELECT max(a.id * b.id % 7) FROM range(3000000) a CROSS JOIN range(3000000) b;',
  'delete.sql': "DELETE FROM books_ks.books WHERE book_id = 'b00001';",
};

describe('In VS Code, on Spark', function () {
  const window = useWindow(this, async () => {
    const session = openSparkSession();
    await setUpTables(session).finally(() => session.close());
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

  it('refuses a DELETE once the status bar has chosen Spark', async () => {
    const { code } = window;
    await code.page.locator('.statusbar').getByText('Local engine').click();
    await code.choose(/Which engine/, 'Spark');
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
