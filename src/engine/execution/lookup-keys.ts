import type { Broadcast, KeyLookup } from '../logical/nodes';
import { distinctBy, valueKey } from '../logical/properties';
import { oneOf } from '../pushdown/constraints';
import { MAX_PARTITION_LOOKUPS, combinations } from '../pushdown/filters';
import type { ScanRequest, Source } from '../sources/source';
import { columnsWithRole } from '../sources/table';
import type { Row, Value } from '../types/value';
import type { StatementContext } from './statement-context';
import { estimateSize } from './table-size';

/** So few lookups are never a mistake worth a request to find out. */
const FEW_KEYS = 250;
const MOST_KEYS_UNMEASURED = 5000;
/** A lookup costs about as much as scanning this many rows. */
const ROWS_PER_LOOKUP = 40;

async function mostKeysWorthLookingUp(
  { table }: ScanRequest,
  source: Source,
  context: StatementContext,
): Promise<number> {
  const size = await estimateSize(table, source, context);
  return size
    ? Math.min(Math.floor(size.rows / (ROWS_PER_LOOKUP + size.rowsPerPartition)), MAX_PARTITION_LOOKUPS)
    : MOST_KEYS_UNMEASURED;
}

/** The request for just the partitions that the keys name; or the request as it was, where a scan is safer or cheaper. */
export async function withLookedUpKeys(
  request: ScanRequest,
  lookup: KeyLookup,
  broadcast: Broadcast,
  distinctKeys: (count: number) => Promise<Row[]>,
  { source, context }: { source: Source; context: StatementContext },
): Promise<ScanRequest> {
  const key = columnsWithRole(request.table, 'partitionKey');
  const perRow = lookup.parts.reduce<number>((count, part) => count * (typeof part === 'number' ? 1 : part.length), 1);
  let keyRows = await distinctKeys(FEW_KEYS + 1);
  if (keyRows.length * perRow > FEW_KEYS) {
    const most = await mostKeysWorthLookingUp(request, source, context);
    if (keyRows.length > FEW_KEYS && most > FEW_KEYS) keyRows = await distinctKeys(most + 1);
    if (keyRows.length * perRow > most) return request;
  }
  const partitions: Row[] = [];
  for (const row of keyRows) {
    const sets = lookup.parts.map((part, index): readonly Value[] | undefined => {
      if (typeof part !== 'number') return part;
      const [column, type] = [key[index], broadcast.keys[part]?.type];
      const constraint = column && type && oneOf(column, [{ value: row[part] ?? null, type }]);
      return constraint?.kind === 'values' ? constraint.values : undefined;
    });
    if (!sets.every((set) => set !== undefined)) return request;
    partitions.push(...combinations(sets));
  }
  return { ...request, partitions: distinctBy(partitions, valueKey) };
}
