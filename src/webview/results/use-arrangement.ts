import { useMemo, useState } from 'react';
import type { Arrangement, ColumnFilter } from '../../protocol/result-requests';
import { request } from '../extension';

export interface Arranging {
  /** The same object for as long as it says the same. */
  readonly arrangement: Arrangement;
  /** The column that the open filter form began with. */
  readonly filterColumn: number | undefined;
  readonly setFilterColumn: (column: number | undefined) => void;
  readonly arrange: (arrangement: Arrangement) => Promise<boolean>;
  readonly sortBy: (column: number, descending: boolean) => Promise<boolean>;
  /** Ascending, then descending, then not at all. */
  readonly cycleSort: (column: number, adding: boolean) => Promise<boolean>;
  readonly addFilter: (filter: ColumnFilter) => Promise<void>;
}

export function useArrangement(tabId: string, current: Arrangement): Arranging {
  const text = JSON.stringify(current);
  const arrangement = useMemo(() => JSON.parse(text) as Arrangement, [text]);
  const [filterColumn, setFilterColumn] = useState<number>();
  const { sort, filters } = arrangement;
  const arrange = async (next: Arrangement): Promise<boolean> =>
    (await request('tab/arrange', { tabId, arrangement: next })) === true;
  return {
    arrangement,
    filterColumn,
    setFilterColumn,
    arrange,
    sortBy: (column, descending) => arrange({ filters, sort: [{ column, descending }] }),
    cycleSort: (column, adding) => {
      const at = sort.findIndex((key) => key.column === column);
      const next = sort[at]?.descending ? [] : [{ column, descending: at >= 0 }];
      return arrange({ filters, sort: adding ? sort.toSpliced(at < 0 ? sort.length : at, 1, ...next) : next });
    },
    addFilter: async (filter) => {
      if (await arrange({ sort, filters: [...filters, filter] })) setFilterColumn(undefined);
    },
  };
}
