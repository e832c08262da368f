import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ImportPreview } from '../../protocol/transfer-requests';
import { describeAddress } from '../connections/profile';
import { writableProfile } from './destination';
import type { ImportLoad } from './load';
import { withTransferProgress } from './progress';
import type { TransferContext } from './transfer-context';

/** An import that has been looked over, and not yet begun. */
export interface ImportDraft {
  readonly load: ImportLoad;
  readonly preview: ImportPreview;
  /** Differs once the preview is of another file or server than the import would be. */
  readonly stamp: string;
}

export async function stampOf({ connections }: TransferContext, { file, into }: ImportLoad): Promise<string> {
  // The engine says best what is wrong with a file that cannot be read.
  const state = await stat(file).catch(() => undefined);
  return JSON.stringify([state?.size, state?.mtimeMs, describeAddress(writableProfile(connections, into.connection))]);
}

export async function draftImport(context: TransferContext, load: ImportLoad): Promise<ImportDraft> {
  const { engine, sessions } = context.connections;
  const { file, options, primaryKey } = load;
  const { connection, ...into } = load.into;
  const stamp = await stampOf(context, load);
  const session = await sessions.specFor(connection);
  const preview = await withTransferProgress(context.activities, `Looking over ${basename(file)}`, (progress) =>
    engine.request('transfer/preview', { session, file, into, options, primaryKey }, progress),
  );
  return { load: { ...load, create: preview.createTable !== undefined }, preview, stamp };
}
