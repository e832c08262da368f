import { CassiopeiaError } from '../../../protocol/failure';
import { BOOLEAN, NULL, STRING, typeName } from '../../types/data-type';
import { typeAt } from '../collections/argument-types';
import type { ScalarFunction } from '../definition';
import { binding, inJavaScript, native } from './define';
import { quoted, textLiteral } from './sql-forms';

function raise(message: string | null): never {
  throw new CassiopeiaError('value', message ?? 'The query raised an error without a message.');
}

const writeRaise = inJavaScript('raise_error', NULL, raise, { takesNulls: true, volatile: true });

export const miscFunctions: readonly ScalarFunction[] = [
  {
    name: 'typeof',
    signature: 'typeof(value)',
    summary: 'The name of the value’s type.',
    arity: [1, 1],
    bind: (call) => binding(STRING, undefined, () => quoted(typeName(typeAt(call, 0)))),
  },
  native({
    name: 'uuid',
    signature: 'uuid()',
    summary: 'A random UUID, as text.',
    arity: [0, 0],
    volatile: true,
    takes: [],
    gives: STRING,
    write: () => 'uuid()',
  }),
  native({
    name: 'raise_error',
    signature: 'raise_error(message)',
    summary: 'Fails the statement with the message.',
    arity: [1, 1],
    volatile: true,
    takes: [STRING],
    gives: NULL,
    write: writeRaise,
  }),
  native({
    name: 'assert_true',
    signature: 'assert_true(condition[, message])',
    summary: 'Null when the condition is true; otherwise fails the statement.',
    arity: [1, 2],
    volatile: true,
    takes: [BOOLEAN, STRING],
    gives: NULL,
    write: ([condition, message = textLiteral('The condition of assert_true is not true.')], writer) =>
      `(CASE WHEN ${condition.sql} THEN NULL ELSE ${writeRaise([message], writer)} END)`,
  }),
];
