import { cases, checkCase, setUpTables } from '../conformance/run-cases';
import { openSparkSession } from './support';

describe('the recorded answers, on Spark', () => {
  let session;

  before(async function () {
    this.timeout(180_000);
    session = openSparkSession();
    await setUpTables(session);
  });
  after(() => session?.close());

  for (const recorded of cases.filter(({ connectorFails }) => !connectorFails))
    it(recorded.id, () => checkCase(session, recorded, { checkRowsRead: false }));
});
