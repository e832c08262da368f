import { allOf, termsOf } from '../logical/builders';
import type { Expression, Plan } from '../logical/nodes';
import { idsOf, refersOnlyTo } from '../logical/properties';
import { mapChildPlans, outputOf } from '../logical/traversal';

function flatten(plan: Plan, terms: Expression[]): Plan[] {
  if (plan.kind !== 'join' || plan.type !== 'inner' || plan.lateral) return [mapChildPlans(plan, orderJoins)];
  terms.push(...termsOf('and', plan.condition));
  return [...flatten(plan.left, terms), ...flatten(plan.right, terms)];
}

/** Keeps inner joins in their written order, but takes a table that has a condition before one that has none yet. */
export function orderJoins(plan: Plan): Plan {
  let terms: Expression[] = [];
  const [first = plan, ...rest] = flatten(plan, terms);
  let left = first;
  while (rest.length > 0) {
    const leftOutput = outputOf(left);
    const usable = rest.map((right) => {
      const ids = idsOf([...leftOutput, ...outputOf(right)]);
      return terms.filter((term) => refersOnlyTo(term, ids));
    });
    const index = Math.max(
      0,
      usable.findIndex((found) => found.length > 0),
    );
    const used = usable[index] ?? [];
    const [right = left] = rest.splice(index, 1);
    terms = terms.filter((term) => !used.includes(term));
    left = { kind: 'join', type: 'inner', left, right, condition: used.length > 0 ? allOf(used) : undefined };
  }
  return left;
}
