import type * as vscode from 'vscode';
import { CassiopeiaError } from '../../protocol/failure';
import type { FileFormat } from '../../protocol/transfer-requests';

export const FORMAT_NAMES: Readonly<Record<FileFormat, string>> = {
  csv: 'CSV',
  tsv: 'TSV',
  json: 'JSON',
  jsonl: 'JSON Lines',
  parquet: 'Parquet',
  xlsx: 'Excel workbook',
  cql: 'CQL INSERTs',
};

export const IMPORTED_FORMATS = (Object.keys(FORMAT_NAMES) as FileFormat[]).filter((format) => format !== 'cql');

/** The engine streams files itself, so it cannot use those that only VS Code can reach. */
export function pathOf(uri: vscode.Uri): string {
  if (uri.scheme === 'file') return uri.fsPath;
  throw new CassiopeiaError('unsupported', 'Choose a file on the disk of the machine where Cassiopeia runs.');
}
