import { parseConnectionText } from '../../src/language/connection-text';
import type { ServerConnection } from '../../src/protocol/connection';

/** The scratch server of this test run. */
export function testConnection(): ServerConnection {
  const url = process.env.CASSIOPEIA_TEST_CASSANDRA;
  if (!url) {
    throw new Error('Use `npm test -- engine`, or set CASSIOPEIA_TEST_CASSANDRA to the URL from `npm run cassandra`.');
  }
  return parseConnectionText(url).connection as ServerConnection;
}
