import * as vscode from 'vscode';
import { toFailure } from '../../protocol/failure';
import type { KeyspaceSummary } from '../../protocol/schema';
import type { Connections } from '../connections/connections';
import { showFailure } from '../ui/commands';
import { type ExplorerNode, toTreeItem } from './nodes';

export function shownKeyspaces(keyspaces: readonly KeyspaceSummary[]): KeyspaceSummary[] {
  const showSystem = vscode.workspace.getConfiguration('cassiopeia').get('showSystemKeyspaces', false);
  return keyspaces.filter(({ system }) => showSystem || !system);
}

/** Connections, keyspaces, tables and columns. Each level is read when it is first opened. */
export class SchemaTree implements vscode.TreeDataProvider<ExplorerNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  /** The connections whose schema the engine should read anew. */
  private readonly stale = new Set<string>();
  readonly getTreeItem = toTreeItem;

  constructor(private readonly connections: Connections) {}

  /** Without a name, refreshes every connection. */
  refresh(connection?: string): void {
    for (const { name } of this.connections.profiles.all()) if (name === (connection ?? name)) this.stale.add(name);
    this.redraw();
  }

  redraw(): void {
    this.changed.fire();
  }

  async getChildren(parent?: ExplorerNode): Promise<ExplorerNode[]> {
    if (!parent) return this.connections.profiles.all().map((profile) => ({ kind: 'connection', profile }));
    const { profile } = parent;
    try {
      const children = await this.read(parent);
      const text = parent.kind === 'connection' ? 'No keyspaces' : 'No tables';
      return children.length > 0 ? children : [{ kind: 'note', profile, text }];
    } catch (error) {
      // The tree is too narrow for the whole message.
      showFailure(error);
      const { code, message } = toFailure(error);
      return [{ kind: 'note', profile, text: code === 'cancelled' ? 'Not connected' : message, failed: true }];
    }
  }

  getParent(node: ExplorerNode): ExplorerNode | undefined {
    const { profile } = node;
    if (node.kind === 'keyspace') return { kind: 'connection', profile };
    if (node.kind === 'table')
      return { kind: 'keyspace', profile, keyspace: { name: node.table.keyspace, system: false } };
    return node.kind === 'column' ? { kind: 'table', profile, table: node.table } : undefined;
  }

  dispose(): void {
    this.changed.dispose();
  }

  private async read(parent: ExplorerNode): Promise<ExplorerNode[]> {
    const { engine, sessions } = this.connections;
    const { profile } = parent;
    const session = await sessions.specFor(profile.name);
    switch (parent.kind) {
      case 'connection': {
        const keyspaces = await engine.request('schema/keyspaces', {
          session,
          refresh: this.stale.delete(profile.name),
        });
        return shownKeyspaces(keyspaces).map((keyspace) => ({ kind: 'keyspace', profile, keyspace }));
      }
      case 'keyspace': {
        const tables = await engine.request('schema/tables', { session, keyspace: parent.keyspace.name });
        return tables.map((table) => ({ kind: 'table', profile, table }));
      }
      case 'table': {
        const { table } = parent;
        const { columns } = await engine.request('schema/table', {
          session,
          keyspace: table.keyspace,
          table: table.name,
        });
        return columns.map((column) => ({ kind: 'column', profile, table, column }));
      }
      default:
        return [];
    }
  }
}
