import type { DataType } from '../types/data-type';
import type { Value } from '../types/value';
import { expectArguments } from './coercion';
import type { Fragment, FunctionEntry, ScalarFunction, SqlWriter } from './definition';

/** An entry whose name and arity are read from its signature: brackets hold what is optional, and … repeats. */
export function entry(signature: string, summary: string, aliases?: readonly string[]): FunctionEntry {
  const [name = '', parameters = ''] = signature.split(/[()]/);
  const count = (text: string): number => text.match(/\w+/g)?.length ?? 0;
  const most = parameters.includes('…') ? Infinity : count(parameters);
  return { name, aliases, signature, summary, arity: [count(parameters.split('[')[0]!), most] };
}

export function syntaxEntry(name: string, signature: string, summary: string, arity: [number, number]): FunctionEntry {
  return { name, signature, summary, arity, syntax: true };
}

/** For SQL that names its operands more than once. */
export function reusing(operands: readonly Fragment[], writer: SqlWriter, write: (...sql: string[]) => string): string {
  const [first, ...rest] = operands;
  if (!first) return write();
  return writer.reuse(first, ({ sql }) => reusing(rest, writer, (...others) => write(sql, ...others)));
}

/** A function of fixed types, written as DuckDB SQL that names each operand once. */
export function sqlFunction(
  described: FunctionEntry,
  parameters: readonly DataType[],
  type: DataType,
  write: (...sql: string[]) => string,
): ScalarFunction {
  return {
    ...described,
    bind: (call) => ({
      argumentTypes: expectArguments(call, parameters),
      type,
      write: (args) => write(...args.map(({ sql }) => sql)),
    }),
  };
}

/** As `sqlFunction`, for SQL that names an operand more than once. */
export function reusingFunction(
  described: FunctionEntry,
  parameters: readonly DataType[],
  type: DataType,
  write: (...sql: string[]) => string,
): ScalarFunction {
  return {
    ...described,
    bind: (call) => ({
      argumentTypes: expectArguments(call, parameters),
      type,
      write: (args, writer) => reusing(args, writer, write),
    }),
  };
}

/** SQL that calls `evaluate` with the operands' values, unless one is null. The name must be its own. */
export function callHost(
  writer: SqlWriter,
  name: string,
  operands: readonly Fragment[],
  type: DataType,
  evaluate: (...values: never[]) => Value,
): string {
  return writer.host({ name, type, evaluate: (values) => evaluate(...(values as never[])) }, operands);
}

/** A function of fixed types, computed in JavaScript. */
export function hostFunction(
  described: FunctionEntry,
  parameters: readonly DataType[],
  type: DataType,
  evaluate: (...values: never[]) => Value,
): ScalarFunction {
  return {
    ...described,
    bind: (call) => ({
      argumentTypes: expectArguments(call, parameters),
      type,
      write: (args, writer) => callHost(writer, described.name, args, type, evaluate),
    }),
  };
}
