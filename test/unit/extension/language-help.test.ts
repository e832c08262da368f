import assert from 'node:assert/strict';
import { openCall, parameterSpans } from '../../../src/extension/language-help/open-call';
import { suggestedName } from '../../../src/extension/language-help/suggested-name';
import { openTestSession, type TestSession } from '../../support/engine';

describe('the name that was meant', function () {
  this.timeout(60_000);
  let sample: TestSession;
  before(() => void (sample = openTestSession({ kind: 'sample' })));
  after(() => sample.close());

  const cases = [
    ['sql', 'SELECT c.nmae FROM shop.customers c', 'SELECT c.name FROM shop.customers c'],
    ['sql', 'SELECT address.ctiy FROM shop.customers', 'SELECT address.city FROM shop.customers'],
    ['sql', 'SELECT uper(name) FROM shop.customers', 'SELECT upper(name) FROM shop.customers'],
    ['sql', 'SELECT 1 FROM shpo.customers', 'SELECT 1 FROM shop.customers'],
    ['sql', 'SELECT 1 FROM shop.custmers', 'SELECT 1 FROM shop.customers'],
    ['sql', 'SELECT fullname FROM (SELECT 1 AS `full name`)', 'SELECT `full name` FROM (SELECT 1 AS `full name`)'],
    ['sql', 'SELEC 1', 'SELECT 1'],
    ['cql', 'SELECT "Name" FROM shop.customers', 'SELECT name FROM shop.customers'],
  ] as const;
  for (const [dialect, text, mended] of cases) {
    it(text, async () => {
      const statements = [{ text, dialect }];
      const [[finding]] = await sample.engine.request('schema/check', { session: sample.session, statements });
      const edit = suggestedName(text, dialect, finding);
      assert.equal(edit && text.slice(0, edit.start) + edit.text + text.slice(edit.end), mended, finding.message);
    });
  }
});

describe('the call at the cursor', () => {
  it('is the innermost that is open', () => {
    assert.deepEqual(openCall("SELECT substr(upper('a,('), (1 + ", 'sql'), { name: 'substr', argument: 1 });
    assert.equal(openCall('SELECT now(), ', 'cql'), undefined);
  });

  it('has its parameters marked, optional ones too', () => {
    const signature = 'substr(text, position[, length])';
    const marked = parameterSpans(signature).map((span) => signature.slice(...span));
    assert.deepEqual(marked, ['text', 'position', 'length']);
  });
});
