import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitStatements } from '../../src/language/statements';
import { testConnection } from '../support/cassandra';
import { openTestSession } from '../support/engine';
import { projectRoot } from '../support/processes';

const read = (...path: string[]) =>
  readFileSync(join(projectRoot, ...path), 'utf8').replaceAll('books_ks', 'manual_books_ks');

describe("the manual's SQL", () => {
  for (const page of readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'))) {
    const examples = [...read('docs', page).matchAll(/^```sql\r?\n([^]*?)^```/gm)].map(([, text]) => text);
    if (examples.length === 0) continue;

    it(`runs as it stands in ${page}`, async () => {
      const session = openTestSession(testConnection());
      try {
        for (const { text } of splitStatements(read('examples', '1-create.cql'), 'cql'))
          await session.run(text, { dialect: 'cql' });
        for (const { text } of examples.flatMap((example) => splitStatements(example, 'sql'))) {
          const { rows, outcome } = await session.run(text);
          assert.ok(rows.length > 0 || outcome.summary || outcome.plan, `Nothing came of ${text}`);
        }
      } finally {
        await session.run('DROP KEYSPACE manual_books_ks').finally(() => session.close());
      }
    });
  }
});
