import { cases, checkCase, setUpTables } from '../conformance/run-cases';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';

for (const pushdown of [true, false]) {
  describe(`Spark's recorded answers, with pushdown ${pushdown ? 'on' : 'off'}`, () => {
    let session;

    before(async function () {
      this.timeout(120_000);
      session = await openTestSession(testConnection());
      await setUpTables(session);
      await session.run(`SET cassiopeia.pushdown=${pushdown}`);
    });
    after(() => session?.close());

    for (const recorded of cases) it(recorded.id, () => checkCase(session, recorded, { checkRowsRead: pushdown }));
  });
}
