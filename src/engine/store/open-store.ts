import { mkdtempSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import duckdb from '@duckdb/node-bindings';
import { removeScratchFolder, scratchPrefix, sweepScratchFolders } from '../../protocol/scratch-folders';
import { BIGINT, type DataType } from '../types/data-type';
import type { Row } from '../types/value';
import { Connections } from './connections';
import { cancelled, diskFailure, storeError } from './duckdb-errors';
import { columnList, duckType } from './duckdb-sql';
import { DuckDbTable } from './duckdb-table';
import { HostFunctions } from './host-functions';
import { mayHoldNegativeZero } from './negative-zeros';
import type { HostFunction, LocalTable, Store } from './store';
import { logicalTypeText } from './vectors/layout';
import { forEachRow } from './vectors/reader';

export interface StoreOptions {
  /** DuckDB's share of the engine's memory. */
  readonly memoryMegabytes?: number;
  /** The only files that its SQL may read or write. A store that runs users' queries has none. */
  readonly files?: readonly string[];
}

const MEMORY_MEGABYTES = 384;
/** Each thread of a sort or join needs memory of its own, and the limit is small. */
const MOST_THREADS = 4;

const foldersInUse = new Set<string>();
process.on('exit', () => foldersInUse.forEach(removeScratchFolder));

const quotedPath = (path: string): string => `'${path.replaceAll("'", "''")}'`;

function checkColumns(result: duckdb.Result, types: readonly DataType[]): void {
  types.forEach((type, index) => {
    const found = index < duckdb.column_count(result) && logicalTypeText(duckdb.column_logical_type(result, index));
    if (found !== duckType(type)) throw new Error(`column ${index} is ${found || 'missing'}, not ${duckType(type)}`);
  });
}

class DuckDbStore implements Store {
  private readonly connections: Connections;
  private readonly hostFunctions: HostFunctions;
  private readonly tables = new Map<string, DuckDbTable>();
  private tableCount = 0;
  private diskAttached?: Promise<unknown>;
  private closing?: Promise<void>;

  /** `blocking` serves the calls that hold the JavaScript thread, and never runs a query. */
  constructor(
    private readonly database: duckdb.Database,
    private readonly blocking: duckdb.Connection,
    private readonly folder: string,
  ) {
    this.connections = new Connections(database);
    this.hostFunctions = new HostFunctions(blocking);
  }

  createTable(types: readonly DataType[]): Promise<LocalTable> {
    return this.createIn('memory', types);
  }

  async compress(table: LocalTable, place: 'memory' | 'disk', signal?: AbortSignal): Promise<LocalTable | undefined> {
    if (await mayHoldNegativeZero(table, this, signal)) return undefined;
    // A checkpoint that runs out of memory ruins its whole catalog, so each table in memory has its own.
    const catalog = place === 'disk' ? place : `compressed${this.tableCount++}`;
    await (place === 'disk' ? this.attachDisk() : this.run(`ATTACH ':memory:' AS ${catalog} (COMPRESS)`));
    const copy = await this.createIn(catalog, table.types, place === 'memory');
    try {
      await this.run(`INSERT INTO ${copy.insertName} SELECT ${columnList(table.types)} FROM ${table.name}`, signal);
      if (place === 'memory') await this.run(`CHECKPOINT ${catalog}`, signal);
      return copy;
    } catch (error) {
      await copy.drop();
      if (place === 'disk' || signal?.aborted) throw error;
      return undefined;
    }
  }

  async run(sql: string, signal?: AbortSignal): Promise<number> {
    return duckdb.rows_changed(await this.query(sql, signal));
  }

  async read(sql: string, types: readonly DataType[], signal?: AbortSignal): Promise<Row[]> {
    const result = await this.query(sql, signal);
    const rows: Row[] = [];
    this.guarded(() => {
      checkColumns(result, types);
      for (let index = 0, count = duckdb.result_chunk_count(result); index < count; index++) {
        forEachRow(duckdb.result_get_chunk(result, index), types, (row) => rows.push(row));
      }
    });
    return rows;
  }

  register(hostFunction: HostFunction): string {
    return this.guarded(() => this.hostFunctions.register(hostFunction));
  }

  close(): Promise<void> {
    return (this.closing ??= this.release());
  }

  private async createIn(catalog: string, types: readonly DataType[], ownsCatalog = false): Promise<LocalTable> {
    const name = `t${this.tableCount++}`;
    const table = new DuckDbTable(
      {
        catalog,
        ownsCatalog,
        connection: this.blocking,
        run: (sql) => this.run(sql),
        count: async (sql) => Number((await this.read(sql, [BIGINT]))[0]?.[0]),
        guarded: (call) => this.guarded(call),
        forget: () => this.tables.delete(name),
      },
      name,
      types,
    );
    await table.clear();
    this.tables.set(name, table);
    return table;
  }

  private async release(): Promise<void> {
    for (const table of this.tables.values()) table.discardUnflushed();
    await this.connections.close();
    duckdb.disconnect_sync(this.blocking);
    duckdb.close_sync(this.database);
    removeScratchFolder(this.folder);
    foldersInUse.delete(this.folder);
  }

  private attachDisk(): Promise<unknown> {
    const file = quotedPath(join(this.folder, 'tables.duckdb'));
    // The file never outlives the process, so a log for recovery would only double the writing.
    return (this.diskAttached ??= this.run(`ATTACH ${file} AS disk (RECOVERY_MODE 'no_wal_writes')`).catch((error) => {
      this.diskAttached = undefined;
      throw error;
    }));
  }

  private async query(sql: string, signal?: AbortSignal): Promise<duckdb.Result> {
    try {
      return await this.connections.query(sql, signal);
    } catch (error) {
      throw storeError(error, tmpdir());
    }
  }

  private guarded<T>(call: () => T): T {
    if (this.closing) throw cancelled();
    try {
      return call();
    } catch (error) {
      throw storeError(error, tmpdir());
    }
  }
}

function makeFolder(): string {
  sweepScratchFolders();
  try {
    const folder = mkdtempSync(scratchPrefix());
    foldersInUse.add(folder);
    return folder;
  } catch (error) {
    throw diskFailure(tmpdir(), `no folder can be made there (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** Opens a DuckDB in memory that spills to a temporary folder, and whose SQL can reach nothing outside that folder. */
export async function openStore({ memoryMegabytes = MEMORY_MEGABYTES, files = [] }: StoreOptions = {}): Promise<Store> {
  const folder = makeFolder();
  const config = duckdb.create_config();
  const options = {
    memory_limit: `${memoryMegabytes}MiB`,
    threads: String(Math.min(availableParallelism(), MOST_THREADS)),
    temp_directory: folder,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
  };
  for (const [name, value] of Object.entries(options)) duckdb.set_config(config, name, value);
  const database = await duckdb.open(':memory:', config);
  const store = new DuckDbStore(database, await duckdb.connect(database), folder);
  await store.run(`
    SET GLOBAL TimeZone = 'UTC';
    SET GLOBAL Calendar = 'gregorian';
    PRAGMA disable_checkpoint_on_shutdown;
    SET allowed_paths = [${files.map(quotedPath).join(', ')}];
    SET enable_external_access = false;
    SET lock_configuration = true`);
  return store;
}
