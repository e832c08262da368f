import type { FileFormat, ImportOptions, ImportPreview } from '../../protocol/transfer-requests';
import type { Connections } from '../connections/connections';
import { columnIcon, describeColumn } from '../explorer/nodes';
import { ask, type Choice, pick, refuse } from '../ui/prompts';
import { FORMAT_NAMES, IMPORTED_FORMATS } from './files';
import type { ImportLoad } from './load';

const title = 'Import';

interface OptionForm {
  readonly label: string;
  /** What happens while the option is absent. */
  readonly otherwise: string;
  readonly choices?: Readonly<Record<string, string>>;
  /** For a value that is typed. */
  readonly prompt?: string;
  readonly textOnly?: boolean;
}

type Option = Exclude<keyof ImportOptions, 'columns'>;

const detected = 'Detect';

const FORMS: Readonly<Record<Option, OptionForm>> = {
  format: {
    label: 'Format',
    otherwise: detected,
    choices: Object.fromEntries(IMPORTED_FORMATS.map((format) => [format, FORMAT_NAMES[format]])),
  },
  encoding: { label: 'Encoding', otherwise: detected, prompt: 'Encoding, such as utf-8, utf-16le or windows-1252' },
  delimiter: { label: 'Delimiter', otherwise: detected, prompt: 'One character, or the word tab', textOnly: true },
  escape: {
    label: 'Quotes within quotes',
    otherwise: detected,
    choices: { quote: 'Doubled', backslash: 'After a backslash, as DSBulk writes', cqlsh: "As cqlsh's COPY TO writes" },
    textOnly: true,
  },
  header: { label: 'Header', otherwise: detected, choices: { yes: 'A row names the columns', no: 'No header' } },
  sheet: { label: 'Worksheet', otherwise: detected, prompt: "The worksheet's name" },
  dateOrder: {
    label: 'Dates',
    otherwise: detected,
    choices: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' },
  },
  decimalMark: { label: 'Decimal mark', otherwise: detected, choices: { point: 'Point', comma: 'Comma' } },
  timeZone: { label: 'Time zone', otherwise: 'UTC', prompt: 'Zone of timestamps that name none, such as Europe/Paris' },
  nullText: { label: 'Text for null', otherwise: 'None', prompt: 'Unquoted text that stands for null, such as NULL' },
  exact: {
    label: 'Apostrophes before formulas',
    otherwise: 'Take them off',
    choices: { true: 'Keep them' },
    textOnly: true,
  },
};

async function askValue({ label, otherwise, choices, prompt }: OptionForm, current = ''): Promise<string | undefined> {
  if (!choices)
    return ask({ title, prompt, value: current, placeHolder: otherwise, read: (text) => text || undefined });
  const offered = Object.entries(choices).map(([value, text]) => ({ label: text, value }));
  return pick<string | undefined>(title, label, [{ label: otherwise, value: undefined }, ...offered]);
}

/** Changes one option. The engine checks its value when it makes the next preview. */
export async function askOption(options: ImportOptions, format?: FileFormat): Promise<ImportOptions> {
  const mayBe = (...formats: FileFormat[]): boolean => format === undefined || formats.includes(format);
  const choices = (Object.keys(FORMS) as Option[])
    .filter((option) => (option === 'sheet' ? mayBe('xlsx') : mayBe('csv', 'tsv') || !FORMS[option].textOnly))
    .map((option) => {
      const { label, otherwise, choices: names } = FORMS[option];
      const given = options[option]?.toString();
      return { label, description: given === undefined ? otherwise : (names?.[given] ?? given), value: option };
    });
  const option = await pick(title, 'Choose what to change', choices);
  const value = await askValue(FORMS[option], options[option]?.toString());
  return { ...options, [option]: option === 'exact' ? value && true : value };
}

async function askTableColumn(
  { engine, sessions }: Connections,
  { into }: ImportLoad,
  heading: string,
): Promise<string> {
  const { connection, keyspace, table } = into;
  const session = await sessions.specFor(connection);
  const { columns } = await engine.request('schema/table', { session, keyspace, table });
  const choices = columns.map((column): Choice<string> => ({
    label: column.name,
    description: describeColumn(column),
    icon: columnIcon(column),
    value: column.name,
  }));
  return pick(title, `Where does ${heading} go?`, [...choices, { label: 'Leave It Out', icon: 'close', value: '' }]);
}

export function askKey({ primaryKey }: ImportLoad): Promise<string | undefined> {
  return ask({
    title,
    prompt: 'Primary key of the new table, as in CQL, or nothing to have one proposed',
    placeHolder: '(partition_a, partition_b), clustering_c',
    value: primaryKey,
    read: (text) => text.trim() || undefined,
  });
}

/** Sends one of the file's columns elsewhere. */
export async function askMapping(
  connections: Connections,
  load: ImportLoad,
  { columns, createTable }: ImportPreview,
): Promise<ImportOptions> {
  const choices = columns.map((mapped) => ({
    label: mapped.heading,
    description: mapped.column ?? 'left out',
    value: mapped,
  }));
  if (choices.length === 0) refuse('The file has no columns.');
  const changed = await pick(title, "Choose one of the file's columns", choices);
  const name = await (createTable === undefined
    ? askTableColumn(connections, load, changed.heading)
    : ask({
        title,
        prompt: `Name for ${changed.heading} in the new table, or nothing to leave it out`,
        value: changed.column,
        read: (text) => text.trim(),
      }));
  // A column of the table takes one column of the file, so the one that had it is left out.
  const names = columns.map((mapped) =>
    mapped === changed ? name : mapped.column === name ? '' : (mapped.column ?? ''),
  );
  return { ...load.options, columns: names };
}
