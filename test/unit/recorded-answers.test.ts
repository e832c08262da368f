import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { openTestSession, type TestSession } from '../support/engine';
import { answersBeside, assertAnswers, queriesIn } from '../support/recorded-answers';

const caseFiles = readdirSync(__dirname, { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => /(^|\/)cases\/.*\.sql$/.test(file))
  .sort();

describe('the answers recorded from Spark', function () {
  this.timeout(30_000);
  let session: TestSession;
  before(() => {
    session = openTestSession({ kind: 'sample' });
  });
  after(() => session.close());

  for (const file of caseFiles) {
    describe(file, () => {
      const answers = answersBeside(path.join(__dirname, file));
      for (const query of queriesIn(path.join(__dirname, file))) {
        it(query.replace(/\s+/g, ' ').slice(0, 140), async () => {
          const answer = answers.get(query);
          assert.ok(answer, 'This query has no recorded answer. Run scripts/spark/record.py.');
          await assertAnswers(session, answer);
        });
      }
    });
  }
});
