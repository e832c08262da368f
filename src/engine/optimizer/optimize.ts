import type { Ids } from '../logical/builders';
import type { QueryPlan } from '../logical/nodes';
import { idsOf } from '../logical/properties';
import { foldConstants, type EvaluateAll } from './fold-constants';
import { inlineBareSubqueries } from './inline-subqueries';
import { subqueriesOutOfJoins } from './join-subqueries';
import { keepOrderForAggregates } from './keep-order';
import { numberRows } from './number-rows';
import { orderJoins } from './order-joins';
import { placeLimits } from './place-limits';
import { pruneColumns } from './prune-columns';
import { pushFilters } from './push-filters';
import { subqueriesToJoins } from './semi-joins';
import { shareRepeatedLimits } from './share-limits';
import { stateSharedTerms } from './shared-terms';
import { settleUnknownMembership } from './unknown-membership';

/** Rewrites a plan so that each table is asked for as little as possible. DuckDB optimises the rest for itself. */
export async function optimize({ plan, columns }: QueryPlan, ids: Ids, evaluateAll: EvaluateAll): Promise<QueryPlan> {
  const needed = idsOf(columns);
  const steady = keepOrderForAggregates(shareRepeatedLimits(inlineBareSubqueries(plan)), ids);
  const folded = await foldConstants(pruneColumns(steady, needed), evaluateAll);
  if (folded.kind === 'values') return { plan: folded, columns };
  // The second round carries conditions across the new joins, and folds those that met a constant on their way down.
  const joined = await foldConstants(subqueriesToJoins(pushFilters(stateSharedTerms(folded))), evaluateAll);
  const filtered = settleUnknownMembership(orderJoins(pushFilters(joined)));
  const limited = placeLimits(subqueriesOutOfJoins(filtered, ids));
  return { plan: pruneColumns(numberRows(limited, ids), needed), columns };
}
