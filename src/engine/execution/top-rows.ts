import type { StagedRows } from '../duckdb/plan-sql';
import { noRows } from '../logical/builders';
import type { Limit, Plan, Scan } from '../logical/nodes';
import { outputOf } from '../logical/traversal';
import { toColumnValue } from '../pushdown/column-values';
import type { ScanRequest } from '../sources/source';
import { readRows } from '../store/row-windows';
import { ROWS_SEARCHED } from './prefiltered-scan';
import type { Workspace } from './workspace';

const SAMPLE_ROWS = 2000;
/** About one row in a hundred passes. A tighter threshold saves little more, and makes each page a longer search. */
const THRESHOLD_RANK = 20;

/** Runs a plan on each batch of a scan's rows, and gives all that it kept, and the number of rows that were read. */
export type FoldScan = (plan: Plan, request: ScanRequest) => Promise<StagedRows & { readonly rowsRead: number }>;

/** The best rows of all are among the best of each batch. */
export async function stageTop(top: Limit, scan: Scan, workspace: Workspace, fold: FoldScan): Promise<StagedRows> {
  const wanted = (top.count ?? 0) + top.offset;
  const best = (count: number, request: ScanRequest): ReturnType<FoldScan> =>
    fold(workspace.standingFor(top, { ...top, count, offset: 0 }), request);
  const rank = async (candidates: StagedRows, changes: Partial<Limit> = {}): Promise<StagedRows> => {
    const input = noRows(top);
    workspace.staged.set(input, candidates);
    const rows = await workspace.stage(workspace.standingFor(top, { ...top, ...changes, input }));
    workspace.figures.setRows(top, await workspace.rowCountOf(rows.table));
    return rows;
  };

  const { request, threshold } = scan;
  if (threshold) {
    const place = Math.max(wanted, THRESHOLD_RANK);
    const sample = await best(place, { ...request, limit: SAMPLE_ROWS });
    if (sample.rowsRead < SAMPLE_ROWS) return rank(sample);
    const { table } = await rank(sample, { count: 1, offset: place - 1 });
    const [row] = await readRows(workspace.store, table, 0, 1);
    const key = top.keys[0]?.expression;
    const value =
      row?.[outputOf(top).findIndex(({ id }) => key?.kind === 'reference' && id === key.attribute.id)] ?? null;
    if (key && value !== null && toColumnValue(value, key.type, threshold.column)) {
      const beyond = await best(wanted, {
        ...request,
        restrictions: [{ ...threshold, value }],
        mostPageRows: Math.ceil((ROWS_SEARCHED * place) / SAMPLE_ROWS),
      });
      // There are fewer only if the rows of the sample have changed meanwhile.
      if ((await workspace.rowCountOf(beyond.table)) >= wanted) return rank(beyond);
    }
  }
  return rank(await best(wanted, request));
}
