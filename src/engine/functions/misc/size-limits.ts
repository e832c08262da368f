import { CassiopeiaError } from '../../../protocol/failure';
import { failWhen } from './sql-forms';

interface SizeLimit {
  readonly most: number;
  readonly unit: string;
}

/** The most that a function may make from a count that it is given. */
export const TEXT_LIMIT: SizeLimit = { most: 50_000_000, unit: 'characters' };
export const ARRAY_LIMIT: SizeLimit = { most: 10_000_000, unit: 'elements' };

const refusal = (name: string, { most, unit }: SizeLimit): string =>
  `The result of ${name} would have more than ${most.toLocaleString('en-US')} ${unit}, which is the limit.`;

export function checkSize(name: string, size: number | bigint, limit: SizeLimit): void {
  if (size > limit.most) throw new CassiopeiaError('limit', refusal(name, limit));
}

export const withinSize = (name: string, sizeSql: string, limit: SizeLimit, sql: string): string =>
  failWhen(`${sizeSql} > ${limit.most}`, refusal(name, limit), sql);
