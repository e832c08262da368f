import { typeKey } from '../types/data-type';
import type { Value } from '../types/value';
import type { Attribute, Expression, Plan, Reference } from './nodes';
import { expressionsOf, hasPart, inputsOf, operandsOf, outputOf } from './traversal';

export const idsOf = (attributes: readonly Attribute[]): Set<number> =>
  new Set(attributes.map((attribute) => attribute.id));

const without = (references: readonly Reference[], bound: readonly Attribute[]): Reference[] => {
  const ids = idsOf(bound);
  return references.filter((reference) => !ids.has(reference.attribute.id));
};

/** The columns that an expression takes from its row, or from an outer query's. */
export function referencesOf(expression: Expression): Reference[] {
  if (expression.kind === 'reference') return [expression];
  const references = operandsOf(expression).flatMap(referencesOf);
  if (expression.kind === 'lambda') return without(references, expression.parameters);
  return expression.kind === 'subquery' ? [...references, ...outerReferencesOf(expression.plan)] : references;
}

/** The columns that a plan takes from outside itself. */
export function outerReferencesOf(plan: Plan): Reference[] {
  const inputs = inputsOf(plan);
  const references = [...expressionsOf(plan).flatMap(referencesOf), ...inputs.flatMap(outerReferencesOf)];
  return references.length > 0 ? without(references, inputs.flatMap(outputOf)) : references;
}

export const refersOnlyTo = (expression: Expression, ids: ReadonlySet<number>): boolean =>
  referencesOf(expression).every((reference) => ids.has(reference.attribute.id));

export const hasSubquery = (expression: Expression): boolean => hasPart(expression, (part) => part.kind === 'subquery');

export const isVolatile = (expression: Expression): boolean =>
  hasPart(
    expression,
    (part) =>
      (part.kind === 'call' && part.volatileId !== undefined) ||
      (part.kind === 'subquery' && hasVolatileStep(part.plan)),
  );

export const hasVolatileStep = (plan: Plan): boolean =>
  expressionsOf(plan).some(isVolatile) || inputsOf(plan).some(hasVolatileStep);

/** Whether it has one value for the whole statement, which can be found without reading a table. */
export function isFoldable(expression: Expression, parameters: readonly Attribute[] = []): boolean {
  switch (expression.kind) {
    case 'literal':
      return true;
    case 'reference':
      return parameters.some((parameter) => parameter.id === expression.attribute.id);
    case 'cast':
    case 'field':
      return isFoldable(expression.operand, parameters);
    case 'call':
      return (
        expression.volatileId === undefined &&
        expression.args.every((arg) =>
          arg.kind === 'lambda'
            ? isFoldable(arg.body, [...parameters, ...arg.parameters])
            : isFoldable(arg, parameters),
        )
      );
    default:
      return false;
  }
}

/** A text that is the same for two values of one type just when they are written the same. */
export function valueKey(value: Value): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'object' && value !== null) return `[${value.map(valueKey).join(',')}]`;
  return Object.is(value, -0) ? '-0' : String(value);
}

function ownKey(expression: Expression): string {
  switch (expression.kind) {
    case 'reference':
      return `#${expression.attribute.id}`;
    case 'literal':
      return `${typeKey(expression.type)} ${valueKey(expression.value)}`;
    case 'cast':
      return `${expression.mode === 'implicit' ? 'cast' : expression.mode} ${typeKey(expression.type)}`;
    case 'field':
      return `.${expression.index}`;
    case 'call':
      return `${expression.name} ${expression.volatileId ?? ''} ${typeKey(expression.type)}`;
    case 'subquery':
      return `subquery ${expression.id}`;
    case 'lambda':
      return `lambda ${expression.parameters.length}`;
    case 'grouping':
      return `grouping ${expression.type.kind} ${expression.groups.join()}`;
    case 'aggregation': {
      const { name, distinct, modifiers, args, filter, over } = expression;
      const bounds =
        over?.frame &&
        [over.frame.start, over.frame.end].map((bound) =>
          'offset' in bound ? [bound.kind, ownKey(bound.offset)] : bound.kind,
        );
      const window = over && [over.orderBy.map((key) => [key.descending, key.nullsFirst]), over.frame?.unit, bounds];
      return JSON.stringify([name, distinct, modifiers, args.length, Boolean(filter), window]);
    }
  }
}

const COMMUTATIVE = ['+', '*', '=', '<=>', 'and', 'or'];

function keyUnder(expression: Expression, parameters: readonly Attribute[]): string {
  // Two lambdas are equal whatever their parameters are called, so a parameter counts by its place.
  const place = expression.kind === 'reference' ? parameters.findIndex(({ id }) => id === expression.attribute.id) : -1;
  if (place >= 0) return `$${place}`;
  const inner = expression.kind === 'lambda' ? [...parameters, ...expression.parameters] : parameters;
  const operands = operandsOf(expression).map((part) =>
    inner.length > 0 ? keyUnder(part, inner) : expressionKey(part),
  );
  if (expression.kind === 'call' && COMMUTATIVE.includes(expression.name)) operands.sort();
  return operands.length > 0 ? `${ownKey(expression)}(${operands.join(',')})` : ownKey(expression);
}

const keys = new WeakMap<Expression, string>();

/** Expressions with the same key have the same value. */
export function expressionKey(expression: Expression): string {
  const key = keys.get(expression) ?? keyUnder(expression, []);
  keys.set(expression, key);
  return key;
}

export function distinctBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}
