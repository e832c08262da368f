import { sqlName } from '../../language/quoting';
import type { SessionSpec } from '../../protocol/connection';
import type { EngineApi } from '../../protocol/engine-api';
import type { ExplorerNode, FolderNode } from './nodes';

async function folderContents(
  { profile, holds, keyspace = '' }: FolderNode,
  engine: EngineApi,
  session: SessionSpec,
): Promise<ExplorerNode[]> {
  switch (holds) {
    case 'types':
      return (await engine.request('schema/types', { session, keyspace })).map((type) => ({
        kind: 'type',
        profile,
        keyspace,
        type,
      }));
    case 'views':
      return (await engine.request('schema/scope', { session, statements: [] })).views.map((name) => ({
        kind: 'view',
        profile,
        name,
      }));
    case 'caches':
      return (await engine.request('schema/caches', { session })).map((cache) => ({ kind: 'cache', profile, cache }));
  }
}

/** What lies below a node, but for a connection's keyspaces. A folder is there only while it holds something. */
export async function childrenOf(
  parent: ExplorerNode,
  engine: EngineApi,
  session: SessionSpec,
): Promise<ExplorerNode[]> {
  const { profile } = parent;
  const folder = async (holds: FolderNode['holds'], keyspace?: string): Promise<ExplorerNode[]> => {
    const node: FolderNode = { kind: 'folder', profile, holds, keyspace };
    return (await folderContents(node, engine, session)).length > 0 ? [node] : [];
  };
  switch (parent.kind) {
    case 'connection':
      return [...(await folder('views')), ...(await folder('caches'))];
    case 'keyspace': {
      const keyspace = parent.keyspace.name;
      const tables = await engine.request('schema/tables', { session, keyspace });
      return [
        ...tables.map((table): ExplorerNode => ({ kind: 'table', profile, table })),
        ...(await folder('types', keyspace)),
      ];
    }
    case 'table': {
      const { table } = parent;
      const { keyspace } = table;
      const { columns } = await engine.request('schema/table', { session, keyspace, table: table.name });
      const indexes = (await engine.request('schema/indexes', { session, keyspace })).filter(
        (index) => index.table === table.name,
      );
      return [
        ...columns.map((column): ExplorerNode => ({ kind: 'column', profile, table, column })),
        ...indexes.map((index): ExplorerNode => ({ kind: 'index', profile, keyspace, index })),
      ];
    }
    case 'folder':
      return folderContents(parent, engine, session);
    case 'type':
      return parent.type.fields.map(({ name, cqlType }) => ({ kind: 'field', profile, name, type: cqlType }));
    case 'view':
    case 'cache': {
      const path = parent.kind === 'view' ? [parent.name] : [parent.cache.keyspace ?? [], parent.cache.name].flat();
      const query = `SELECT * FROM ${path.map(sqlName).join('.')}`;
      const columns = await engine.request('schema/columns', { session, statements: [], query });
      return columns.map(({ name, type }) => ({ kind: 'field', profile, name, type }));
    }
    default:
      return [];
  }
}
