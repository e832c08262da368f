import { setTimeout as delay } from 'node:timers/promises';
import type { EngineApi } from '../protocol/engine-api';

const PATIENCE_MS = 2000;

/**
 * Ends the process, whatever a server or the driver's timers do. Closing comes first because Node waits at exit for
 * a running DuckDB query. The store removes its temporary folder at exit if closing did not get that far.
 */
export async function closeAndExit(engine: EngineApi, status: number): Promise<never> {
  await Promise.race([engine.close().catch(() => undefined), delay(PATIENCE_MS)]);
  return process.exit(status);
}
