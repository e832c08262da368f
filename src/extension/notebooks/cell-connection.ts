import type * as vscode from 'vscode';
import { ChosenConnection } from '../connections/chosen-connection';
import type { Profile } from '../connections/profile';
import { notebookOf } from '../documents/query-files';

const ownerOf = (file: vscode.Uri): vscode.Uri => notebookOf(file)?.uri ?? file;

/** A cell has no connection of its own: it has its notebook's. */
export class ChosenConnectionWithCells extends ChosenConnection {
  override remembers(file: vscode.Uri): boolean {
    return super.remembers(ownerOf(file));
  }

  override get(file?: vscode.Uri): Profile | undefined {
    return super.get(file && ownerOf(file));
  }

  override set(name: string, file?: vscode.Uri): Promise<void> {
    return super.set(name, file && ownerOf(file));
  }
}
