import type { ColumnDescription } from '../../protocol/schema';
import { columnIcon, describeColumn } from '../explorer/nodes';
import { counted } from '../ui/figures';
import { oneLine } from '../ui/plain-text';
import { ask, orDismissed, pick, pickMany, refuse } from '../ui/prompts';
import type { OpenTable } from './open-table';

const isKey = ({ role }: ColumnDescription): boolean => role === 'partitionKey' || role === 'clustering';
const isText = ({ cqlType }: ColumnDescription): boolean => ['text', 'varchar', 'ascii'].includes(cqlType);

/** Gives the value as a SQL literal. The engine checks the text against the column's type as it is typed. */
async function askValue(table: OpenTable, title: string, column: ColumnDescription): Promise<string> {
  const hint = isKey(column)
    ? ''
    : isText(column)
      ? '. Leave it empty for null or empty text'
      : '. Leave it empty for null';
  const literal = await ask({
    title,
    prompt: `${column.cqlType === 'counter' ? 'The amount to add to ' : ''}${column.name} (${describeColumn(column)})${hint}`,
    read: (text) => {
      if (text !== '') return table.literal(column.name, text);
      return isKey(column) ? refuse(`${column.name} is part of the key, so it needs a value.`) : undefined;
    },
  });
  if (literal !== undefined || !isText(column)) return literal ?? 'NULL';
  return pick(title, `${column.name} was left empty`, [
    { label: 'Null', description: 'erases what is stored', value: 'NULL' },
    { label: 'Empty text', value: "''" },
  ]);
}

async function askRow(table: OpenTable, title: string, columns: readonly ColumnDescription[]): Promise<string[]> {
  const literals: string[] = [];
  for (const column of columns) literals.push(await askValue(table, title, column));
  return literals;
}

/** Gives the INSERT, and whether the user wants it run or opened. */
export async function askUpsert(table: OpenTable, title: string): Promise<{ sql: string; run: boolean }> {
  const others = table.columns
    .filter((column) => !isKey(column))
    .map((column) => ({
      label: column.name,
      description: describeColumn(column),
      icon: columnIcon(column),
      value: column,
    }));
  const ticked =
    others.length > 0 ? await pickMany(title, 'Tick the columns to write. The others keep their values', others) : [];
  const columns = table.columns.filter((column) => isKey(column) || ticked.includes(column));
  const rows = [await askRow(table, `${title}, row 1`, columns)];

  for (;;) {
    const next = await pick<'run' | 'add' | 'open'>(title, 'Nothing is written yet', [
      {
        label: `Upsert ${counted(rows.length, 'Row')}`,
        detail: oneLine(rows.map((row) => `(${row.join(', ')})`).join(', ')),
        icon: 'check',
        value: 'run',
      },
      { label: 'Add Another Row…', icon: 'add', value: 'add' },
      { label: 'Open as SQL', icon: 'go-to-file', value: 'open' },
    ]);
    if (next !== 'add')
      return {
        sql: table.insertSql(
          columns.map(({ name }) => name),
          rows,
        ),
        run: next === 'run',
      };
    // Escape gives up this row alone.
    const row = await orDismissed(askRow(table, `${title}, row ${rows.length + 1}`, columns));
    if (row) rows.push(row);
  }
}
