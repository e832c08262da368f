import { needsEqualityKey } from '../functions/operators/order-key';
import { allOf, filtered, noRows, passedOn, reference, termsOf } from '../logical/builders';
import type { Expression, Join, Named, Plan, Union } from '../logical/nodes';
import {
  distinctBy,
  expressionKey,
  hasSubquery,
  idsOf,
  isVolatile,
  referencesOf,
  refersOnlyTo,
} from '../logical/properties';
import { hasPart, mapChildPlans, mapExpressions, outputOf, replaceParts } from '../logical/traversal';
import type { JoinType } from '../syntax/ast';
import { COMPARISONS, impliedConditions, knownConditions } from './equalities';

/** Copying a longer expression into each condition that uses it could make a plan grow without bound. */
const LONGEST_COPIED = 1000;

function split<T>(items: readonly T[], test: (item: T) => boolean): [T[], T[]] {
  return [items.filter(test), items.filter((item) => !test(item))];
}

function substituted(condition: Expression, columns: readonly Named[]): Expression {
  const byId = new Map(columns.map(({ attribute, expression }) => [attribute.id, expression]));
  return replaceParts(condition, (part) => (part.kind === 'reference' ? byId.get(part.attribute.id) : undefined));
}

/** Moves below the step those conditions that use only the given columns of it. */
function through(
  plan: Extract<Plan, { input: Plan }>,
  columns: readonly Named[],
  conditions: readonly Expression[],
): Plan {
  const copyable = columns.filter(
    ({ expression }) =>
      !hasPart(expression, (part) => part.kind === 'subquery' && part.mode !== 'in') &&
      !isVolatile(expression) &&
      expressionKey(expression).length < LONGEST_COPIED,
  );
  const ids = idsOf(copyable.map(({ attribute }) => attribute));
  const [below, above] = split(conditions, (condition) => ids.size > 0 && refersOnlyTo(condition, ids));
  return filtered(
    {
      ...plan,
      input: push(
        plan.input,
        below.map((condition) => substituted(condition, copyable)),
      ),
    },
    above,
  );
}

function intoUnion(plan: Union, conditions: readonly Expression[]): Plan {
  const ids = idsOf(plan.output);
  const [below, above] = split(conditions, (condition) => refersOnlyTo(condition, ids) && !hasSubquery(condition));
  const branches = plan.branches.map((branch) => {
    const columns = plan.output.map((attribute, index) => ({
      attribute,
      expression: reference(branch.columns[index] ?? attribute),
    }));
    return {
      ...branch,
      plan: push(
        branch.plan,
        below.map((condition) => substituted(condition, columns)),
      ),
    };
  });
  return filtered({ ...plan, branches }, above);
}

function rejectsNullsOf(condition: Expression, ids: ReadonlySet<number>): boolean {
  if (condition.kind !== 'call' || ![...COMPARISONS, 'isnotnull', 'like'].includes(condition.name)) return false;
  const isColumn = (arg: Expression): boolean =>
    arg.kind === 'cast' ? isColumn(arg.operand) : arg.kind === 'reference' && ids.has(arg.attribute.id);
  return condition.args.slice(0, condition.name === 'in' ? 1 : 2).some(isColumn);
}

/** An outer join whose padded rows a condition above throws away need not make them. */
function narrowedType(type: JoinType, dropsNullLeft: boolean, dropsNullRight: boolean): JoinType {
  if (type === 'semi' || type === 'anti') return type;
  const padsRight = (type === 'left' || type === 'full') && !dropsNullRight;
  const padsLeft = (type === 'right' || type === 'full') && !dropsNullLeft;
  return padsRight ? (padsLeft ? 'full' : 'left') : padsLeft ? 'right' : 'inner';
}

function withImplied(target: Plan, source: Plan, terms: readonly Expression[]): Plan {
  const known = new Set(knownConditions(target).map(expressionKey));
  const implied = impliedConditions(terms, source, target).filter((condition) => !known.has(expressionKey(condition)));
  return implied.length > 0 ? push(target, implied) : target;
}

function intoJoin(join: Join, conditions: readonly Expression[]): Plan {
  const leftIds = idsOf(outputOf(join.left));
  const rightIds = idsOf(outputOf(join.right));
  const rejects = (ids: ReadonlySet<number>): boolean => conditions.some((condition) => rejectsNullsOf(condition, ids));
  const type = narrowedType(join.type, rejects(leftIds), rejects(rightIds));
  const toLeft: Expression[] = [];
  const toRight: Expression[] = [];
  const terms: Expression[] = [];
  const above: Expression[] = [];
  // Whether the rows of a side that match nothing are dropped, so that ON may filter that side.
  const filtersLeft = ['inner', 'right', 'semi'].includes(type);
  const filtersRight = ['inner', 'left', 'semi', 'anti'].includes(type);

  const own = termsOf('and', join.condition);
  for (const term of type === 'inner' ? [] : own) {
    if (filtersRight && !isVolatile(term) && refersOnlyTo(term, rightIds)) toRight.push(term);
    else (filtersLeft && !isVolatile(term) && refersOnlyTo(term, leftIds) ? toLeft : terms).push(term);
  }
  for (const condition of type === 'inner' ? [...own, ...conditions] : conditions) {
    const isLocal = referencesOf(condition).every(
      ({ attribute }) => leftIds.has(attribute.id) || rightIds.has(attribute.id),
    );
    if (isVolatile(condition) || !isLocal) above.push(condition);
    else if (type !== 'right' && type !== 'full' && refersOnlyTo(condition, leftIds)) toLeft.push(condition);
    else if ((type === 'inner' || type === 'right') && refersOnlyTo(condition, rightIds)) toRight.push(condition);
    else (type === 'inner' && !join.lateral && !hasSubquery(condition) ? terms : above).push(condition);
  }

  let left = push(join.left, toLeft);
  let right = push(join.right, toRight);
  if (filtersRight) right = withImplied(right, left, terms);
  if (filtersLeft && !join.lateral) left = withImplied(left, right, terms);
  return filtered({ ...join, type, left, right, condition: terms.length > 0 ? allOf(terms) : undefined }, above);
}

function push(plan: Plan, written: readonly Expression[]): Plan {
  if (written.some((condition) => condition.kind === 'literal' && condition.value !== true)) return noRows(plan);
  const conditions = distinctBy(
    written.filter((condition) => condition.kind !== 'literal'),
    expressionKey,
  );
  switch (plan.kind) {
    case 'filter': {
      const [volatile, steady] = split(termsOf('and', plan.condition), isVolatile);
      return filtered(push(plan.input, [...steady, ...conditions]), volatile);
    }
    case 'project':
      return through(plan, plan.columns, conditions);
    case 'sort':
    case 'generate':
      return through(plan, outputOf(plan.input).map(passedOn), conditions);
    case 'aggregate':
      // 7.5 and 7.50 are one group, which a condition on their text would tear apart.
      return through(
        plan,
        plan.sets ? [] : plan.groups.filter(({ attribute }) => !needsEqualityKey(attribute.type)),
        conditions,
      );
    case 'window': {
      const partitionsAll = (id: number): boolean =>
        plan.columns.every(
          ({ expression }) =>
            expression.kind === 'aggregation' &&
            expression.over?.partitionBy.some((key) => key.kind === 'reference' && key.attribute.id === id),
        );
      return through(
        plan,
        outputOf(plan.input)
          .filter(({ id, type }) => partitionsAll(id) && !needsEqualityKey(type))
          .map(passedOn),
        conditions,
      );
    }
    case 'limit':
    case 'cached':
      return through(plan, [], conditions);
    case 'union':
      return intoUnion(plan, conditions);
    case 'join':
      return intoJoin(plan, conditions);
    default:
      return filtered(plan, conditions);
  }
}

function withinSubqueries(plan: Plan): Plan {
  const step = mapChildPlans(plan, withinSubqueries);
  return mapExpressions(step, (expression) => {
    const visit = (part: Expression): Expression | undefined =>
      part.kind === 'subquery'
        ? { ...part, plan: push(part.plan, []), operands: part.operands.map((operand) => replaceParts(operand, visit)) }
        : undefined;
    return replaceParts(expression, visit);
  });
}

/** Moves each condition as close to its table as it can go, and across the equalities of joins. */
export const pushFilters = (plan: Plan): Plan => push(withinSubqueries(plan), []);
