import { randomUUID } from 'node:crypto';
import { CassiopeiaError } from '../../protocol/failure';
import type { StoredResult } from './stored-result';

/** The open results. Ids are random, so that one from an engine that has stopped never names another's rows. */
export class Results {
  private readonly open = new Map<string, StoredResult>();

  add(result: StoredResult): string {
    const id = randomUUID();
    this.open.set(id, result);
    return id;
  }

  get(id: string): StoredResult {
    const result = this.open.get(id);
    if (!result) throw new CassiopeiaError('engineStopped', 'These rows are no longer held. Run the statement again.');
    return result;
  }

  async close(id: string): Promise<void> {
    const result = this.open.get(id);
    this.open.delete(id);
    await result?.close();
  }

  async closeAll(): Promise<void> {
    await Promise.allSettled([...this.open.keys()].map((id) => this.close(id)));
  }
}
