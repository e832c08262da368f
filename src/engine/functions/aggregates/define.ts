import type { DataType } from '../../types/data-type';
import type { AggregateBinding, AggregateCall, Fragment, SqlWriter, WriteAggregate } from '../definition';
import type { Operands } from '../misc/define';

export type WriteOver = (
  operands: Operands,
  aggregate: WriteAggregate,
  writer: SqlWriter,
) => string | Omit<Fragment, 'type'>;

export const aggregateBinding = (
  type: DataType,
  argumentTypes: readonly DataType[] | undefined,
  write: WriteOver,
): AggregateBinding => ({
  type,
  argumentTypes,
  write: (operands, aggregate, writer) => write(operands as Operands, aggregate, writer),
});

/** The analyser has checked the arity, so the argument is there. */
export const typeAt = (call: AggregateCall, index: number): DataType => call.args[index]?.type ?? { kind: 'null' };

export const isPresent = ({ sql }: Fragment): string => `${sql} IS NOT NULL`;
