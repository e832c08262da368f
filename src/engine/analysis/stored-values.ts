import { CassiopeiaError } from '../../protocol/failure';
import { literal } from '../logical/builders';
import { castTo } from '../logical/calls';
import { canCast } from '../functions/casts/cast';
import { defaultName } from '../logical/expression-text';
import type { Expression } from '../logical/nodes';
import type { Span } from '../../protocol/failure';
import type { Column } from '../sources/table';
import type { Syntax } from '../syntax/ast';
import { cqlTypeText, dataTypeOf } from '../types/cql-types';
import { isIntegral, isNumeric, sameType, typeName, type DataType } from '../types/data-type';
import { displayText, parseTypedText } from '../types/text';
import { fail, type Analyzer, type Scope } from './context';

function parsedFor(text: string, column: Column, span: Span): Expression {
  try {
    return literal(parseTypedText(text, column.type), dataTypeOf(column.type));
  } catch (error) {
    if (!(error instanceof CassiopeiaError)) throw error;
    throw new CassiopeiaError(error.code, `Column ${column.name}: ${error.message}`, span);
  }
}

/** Literals that mean the same as their text typed into the column, which spares a script of INSERTs many trips to DuckDB. */
function readsAsText(from: DataType, to: DataType): boolean {
  if (from.kind === 'string') return ['uuid', 'timeuuid', 'inet', 'duration', 'time'].includes(to.kind);
  return isNumeric(to) && (isIntegral(from) || (from.kind === 'decimal' && !isIntegral(to) && to.kind !== 'varint'));
}

/** The expression as a value of the column, with nothing lost. */
export function storedIn(column: Column, value: Expression, span: Span): Expression {
  const type = dataTypeOf(column.type);
  if (sameType(value.type, type)) return value;
  if (value.kind === 'literal' && value.value !== null && readsAsText(value.type, type))
    return parsedFor(displayText(value.value, value.type), column, span);
  if (!canCast(value.type, type)) {
    fail(
      `Column ${column.name} has the type ${cqlTypeText(column.type)}, and cannot take ${defaultName(value)}, which has the type ${typeName(value.type)}.`,
      span,
    );
  }
  return castTo(value, type, 'store');
}

export function resolveStoredValue(syntax: Syntax, column: Column, scope: Scope, analyzer: Analyzer): Expression {
  return syntax.kind === 'cqlCollection'
    ? parsedFor(syntax.text, column, syntax.span)
    : storedIn(column, analyzer.expression(syntax, scope), syntax.span);
}
