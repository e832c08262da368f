import { findGenerator } from '../functions/registry';
import { literal } from '../logical/builders';
import type { Expression, Plan } from '../logical/nodes';
import { expressionKey, isFoldable, valueKey } from '../logical/properties';
import { mapAllExpressions, replaceParts } from '../logical/traversal';
import type { Value } from '../types/value';

/** Gives the value of each constant, or undefined for one whose computation fails. */
export type EvaluateAll = (constants: readonly Expression[]) => Promise<(Value | undefined)[]>;

/** A longer value, such as `sequence(1, 1000000)`, is cheaper to compute again than to write into SQL. */
const LONGEST_LITERAL = 100_000;

const mapConstants = (plan: Plan, rewrite: (constant: Expression) => Expression): Plan =>
  mapAllExpressions(plan, (expression) =>
    replaceParts(expression, (part) =>
      part.kind === 'literal' || (part.kind === 'call' && findGenerator(part.name))
        ? part
        : isFoldable(part)
          ? rewrite(part)
          : undefined,
    ),
  );

/** A constant that fails stays as it is: it may stand in a branch that no row takes. */
export async function foldConstants(plan: Plan, evaluateAll: EvaluateAll): Promise<Plan> {
  const constants = new Map<string, Expression>();
  mapConstants(plan, (constant) => {
    constants.set(expressionKey(constant), constant);
    return constant;
  });
  if (constants.size === 0) return plan;
  const results = await evaluateAll([...constants.values()]);
  const values = new Map([...constants.keys()].map((key, index) => [key, results[index]]));
  return mapConstants(plan, (constant) => {
    const key = expressionKey(constant);
    const value = values.get(key);
    return value === undefined || valueKey(value).length > LONGEST_LITERAL + 2 * key.length
      ? constant
      : literal(value, constant.type);
  });
}
