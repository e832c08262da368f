import * as vscode from 'vscode';
import type { ColumnDescription, KeyspaceSummary, TableSummary } from '../../protocol/schema';
import { iconOf } from '../connections/connections';
import { describeAddress, type Profile } from '../connections/profile';

export interface ConnectionNode {
  readonly kind: 'connection';
  readonly profile: Profile;
}

export interface KeyspaceNode {
  readonly kind: 'keyspace';
  readonly profile: Profile;
  readonly keyspace: KeyspaceSummary;
}

export interface TableNode {
  readonly kind: 'table';
  readonly profile: Profile;
  readonly table: TableSummary;
}

export interface ColumnNode {
  readonly kind: 'column';
  readonly profile: Profile;
  readonly table: TableSummary;
  readonly column: ColumnDescription;
}

/** Stands where children would: there are none, or they could not be read. */
export interface NoteNode {
  readonly kind: 'note';
  readonly profile: Profile;
  readonly text: string;
  readonly failed?: boolean;
}

export type ExplorerNode = ConnectionNode | KeyspaceNode | TableNode | ColumnNode | NoteNode;

const ROLES = {
  partitionKey: { label: 'partition key', icon: 'key' },
  clustering: { label: 'clustering key', icon: 'list-ordered' },
  static: { label: 'static', icon: 'pinned' },
  regular: { label: undefined, icon: 'symbol-field' },
};

export function describeColumn({ cqlType, role, descending }: ColumnDescription): string {
  return [cqlType, ROLES[role].label, descending && 'descending'].filter(Boolean).join(' · ');
}

export const columnIcon = ({ role }: ColumnDescription): string => ROLES[role].icon;
export const tableIcon = ({ kind }: TableSummary): string => (kind === 'table' ? 'table' : 'eye');

export function toTreeItem(node: ExplorerNode): vscode.TreeItem {
  const { profile } = node;
  const collapsibleState = vscode.TreeItemCollapsibleState.Collapsed;
  const idOf = (...names: string[]): string => JSON.stringify([profile.name, ...names]);
  const readOnly = profile.kind === 'server' && profile.readOnly;
  switch (node.kind) {
    case 'connection':
      return {
        id: idOf(),
        label: profile.name,
        description: `${readOnly ? 'read-only · ' : ''}${describeAddress(profile)}`,
        iconPath: iconOf(profile),
        contextValue: `connection.${profile.kind}`,
        collapsibleState,
      };
    case 'keyspace':
      return {
        id: idOf(node.keyspace.name),
        label: node.keyspace.name,
        iconPath: new vscode.ThemeIcon(node.keyspace.system ? 'gear' : 'database'),
        contextValue: 'keyspace',
        collapsibleState,
      };
    case 'table':
      return {
        id: idOf(node.table.keyspace, node.table.name),
        label: node.table.name,
        description: node.table.kind === 'table' ? undefined : 'materialized view',
        iconPath: new vscode.ThemeIcon(tableIcon(node.table)),
        contextValue: node.table.kind === 'table' && !readOnly ? 'table.writable' : 'table',
        command: { title: 'Show Rows', command: 'cassiopeia.showRows', arguments: [node] },
        collapsibleState,
      };
    case 'column':
      return {
        id: idOf(node.table.keyspace, node.table.name, node.column.name),
        label: node.column.name,
        description: describeColumn(node.column),
        tooltip: `${node.column.name}: ${describeColumn(node.column)}`,
        iconPath: new vscode.ThemeIcon(columnIcon(node.column), new vscode.ThemeColor('icon.foreground')),
        contextValue: 'column',
      };
    case 'note':
      if (!node.failed) return { label: '', description: node.text };
      return {
        label: node.text,
        tooltip: `${node.text}\nClick to try again.`,
        iconPath: new vscode.ThemeIcon('error', new vscode.ThemeColor('errorForeground')),
        command: { title: 'Try Again', command: 'cassiopeia.refresh' },
      };
  }
}
