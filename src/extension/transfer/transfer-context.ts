import type { Connections } from '../connections/connections';
import type { Activities } from '../running/activities';
import type { FullScanWarning } from '../running/full-scan-warning';
import type { UnfinishedLoads } from './unfinished-loads';

/** What export, import and copy need from the rest of the extension. */
export interface TransferContext {
  readonly connections: Connections;
  readonly activities: Activities;
  readonly fullScanWarning: FullScanWarning;
  readonly unfinished: UnfinishedLoads;
}
