import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { splitStatements } from '../../language/statements';
import type { Dialect } from '../../protocol/results';
import type { Connections } from '../connections/connections';
import { dialectOf, isOurs, LONGEST_HELPED_FILE, QUERY_FILES } from '../documents/query-files';
import { keywordCompletions, nameCompletions } from './completions';
import { describeName } from './hovers';
import { nameAtCursor, type NameAtCursor } from './names-in-statement';
import { SchemaLookup } from './schema-lookup';

/** A server that is down must not hold up the list of keywords. */
const PATIENCE_MS = 3000;

interface Cursor {
  readonly at: NameAtCursor;
  readonly dialect: Dialect;
  readonly range: vscode.Range;
}

function cursorIn(document: vscode.TextDocument, position: vscode.Position): Cursor | undefined {
  const dialect = dialectOf(document);
  const script = document.getText();
  if (!dialect || script.length > LONGEST_HELPED_FILE) return undefined;
  const offset = document.offsetAt(position);
  const last = splitStatements(script, dialect).findLast(({ start }) => start <= offset);
  const ended = last && /;|^\s*%/m.test(script.slice(last.end, offset));
  const start = last ? (ended ? last.end : last.start) : 0;
  const end = last && !ended ? Math.max(last.end, offset) : offset;
  const at = nameAtCursor(script.slice(start, end), offset - start, dialect);
  return (
    at && {
      at,
      dialect,
      range: new vscode.Range(document.positionAt(start + at.start), document.positionAt(start + at.end)),
    }
  );
}

/** Completion and hovers, in the files that are ours. They ask the user nothing and report no errors. */
export function registerLanguageHelp({ engine, chosen, sessions, passwords }: Connections): vscode.Disposable {
  async function fromSchema<T>(file: vscode.Uri, read: (schema: SchemaLookup) => Promise<T[]>): Promise<T[]> {
    const profile = chosen.get(file);
    if (!profile) return [];
    if (profile.kind === 'server') {
      const needsPassword = profile.username !== undefined && (await passwords.get(profile)) === undefined;
      if (needsPassword || !vscode.workspace.isTrusted) return [];
    }
    const reading = read(new SchemaLookup(engine, await sessions.specFor(profile.name)));
    // A slow read goes on, so that the engine has the schema for the next time.
    return Promise.race([reading.catch(() => []), sleep(PATIENCE_MS, [])]);
  }

  const completions: vscode.CompletionItemProvider = {
    provideCompletionItems: async (document, position) => {
      const cursor = isOurs(document, chosen) && cursorIn(document, position);
      if (!cursor) return [];
      const { at, dialect, range } = cursor;
      const names = await fromSchema(document.uri, (schema) => nameCompletions(at, dialect, schema));
      return [...names, ...keywordCompletions(at, dialect)].map((item) => ({ ...item, range }));
    },
  };
  const hovers: vscode.HoverProvider = {
    provideHover: async (document, position) => {
      const cursor = isOurs(document, chosen) && cursorIn(document, position);
      if (!cursor || cursor.at.name === '') return undefined;
      const contents = await fromSchema(document.uri, (schema) => describeName(cursor.at, schema));
      return contents.length > 0 ? new vscode.Hover(contents, cursor.range) : undefined;
    },
  };
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(QUERY_FILES, completions, '.'),
    vscode.languages.registerHoverProvider(QUERY_FILES, hovers),
  );
}
