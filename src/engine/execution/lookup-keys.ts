import type { Broadcast, KeyLookup } from '../logical/nodes';
import { distinctBy, valueKey } from '../logical/properties';
import { oneOf } from '../pushdown/constraints';
import { combinations } from '../pushdown/filters';
import type { ScanRequest } from '../sources/source';
import { columnsWithRole } from '../sources/table';
import type { Row, Value } from '../types/value';

/** A lookup costs the server about as much as scanning some dozens of rows, and a table's size is not known. */
export const MAX_JOIN_KEYS = 5000;

/** The request for just the partitions that the keys name; or the request as it was, where a scan is safer or cheaper. */
export function withLookedUpKeys(
  request: ScanRequest,
  lookup: KeyLookup,
  broadcast: Broadcast,
  keyRows: readonly Row[],
): ScanRequest {
  const key = columnsWithRole(request.table, 'partitionKey');
  const perRow = lookup.parts.reduce<number>((count, part) => count * (typeof part === 'number' ? 1 : part.length), 1);
  if (keyRows.length * perRow > MAX_JOIN_KEYS) return request;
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
