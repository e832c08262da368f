import { counted } from '../../language/counts';
import { harmless, TextTable } from '../../language/text-table';
import type { Stats } from '../../protocol/results';
import { chargeText, elapsedText } from './figures';
import type { Format } from './format';

const asLines = (text: string): string => `${text.trimEnd().split('\n').map(harmless).join('\n')}\n`;

/** Times are shown only to a person, so that saved output can be compared. */
export function tableFormat(showsTime: boolean): Format {
  const costOf = (stats: Stats): string[] => [chargeText(stats) ?? [], showsTime ? elapsedText(stats) : []].flat();
  return {
    cells: 'display',
    begin({ columns, explained, resultId, summary }) {
      if (explained) return { rows: (rows) => rows.map(([plan]) => asLines(plan ?? '')).join(''), end: () => '\n' };
      const table = new TextTable(columns);
      return {
        rows: (rows) => table.add(rows),
        end({ rowCount, stats }) {
          const cost = costOf(stats);
          if (resultId !== undefined) return `${table.rule()}${[counted(rowCount, 'row'), ...cost].join(', ')}\n\n`;
          return asLines(`${summary ?? 'Done.'}${cost.length > 0 ? ` (${cost.join(', ')})` : ''}`);
        },
      };
    },
  };
}
