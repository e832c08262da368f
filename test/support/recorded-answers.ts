import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { isLosslessNumber, parse, stringify, type LosslessNumber } from 'lossless-json';
import { toFailure } from '../../src/protocol/failure';
import type { TestResult, TestSession } from './engine';

/** What scripts/spark/record.py wrote for one query. */
export type RecordedAnswer =
  { query: string; error: string } | { query: string; columns: { name: string; type: string }[]; rows: unknown[][] };

/** Java's and C's elementary functions may differ in the last digits of a double. */
const DOUBLE_TOLERANCE = 1e-13;
const SIMPLE_AGGREGATE = /^(count|sum|avg|min|max)\((DISTINCT )?[a-z]\w*\)$/;

const read = (file: string) => readFileSync(file, 'utf8');
const parseExactly = (json: string) => parse(json, null, { onDuplicateKey: ({ newValue }) => newValue });

/** scripts/spark/record.py parts a file in the same way. */
export const queriesIn = (file: string): string[] =>
  read(file)
    .split(/;[ \t]*$/m)
    .map((part) => part.replace(/^(\s*--.*)*/, '').trim())
    .filter(Boolean);

export function answersBeside(file: string): Map<string, RecordedAnswer> {
  const answersFile = file.replace(/\.sql$/, '.jsonl');
  const lines = existsSync(answersFile) ? read(answersFile).split('\n').filter(Boolean) : [];
  return new Map(lines.map((line) => parseExactly(line) as RecordedAnswer).map((answer) => [answer.query, answer]));
}

/** Whether the outermost query has an ORDER BY. */
function isOrdered(query: string): boolean {
  let outer = query.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|--.*/g, '');
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, '');
  return /\bORDER\s+BY\b/i.test(outer);
}

function sameNumber(got: LosslessNumber, want: LosslessNumber, type: string): boolean {
  if (got.value === want.value) return true;
  const [a, b] = [Number(got.value), Number(want.value)];
  if (/double/.test(type)) return Math.abs(a - b) <= DOUBLE_TOLERANCE * Math.abs(b);
  if (/float/.test(type)) return Math.fround(a) === Math.fround(b);
  // Spark writes a small decimal with an exponent.
  return /E/.test(want.value) && a === b;
}

function same(got: unknown, want: unknown, type: string): boolean {
  if (isLosslessNumber(got) && isLosslessNumber(want)) return sameNumber(got, want, type);
  if (typeof got !== 'object' || typeof want !== 'object' || !got || !want) return got === want;
  const members = new Map(Object.entries(got));
  return (
    Array.isArray(got) === Array.isArray(want) &&
    members.size === Object.keys(want).length &&
    Object.entries(want).every(([key, value]) => same(members.get(key), value, type))
  );
}

/** Describes the first row of Spark's that is missing, and how the nearest of ours differs from it. */
function rowDifference(got: unknown[][], want: unknown[][], types: string[], ordered: boolean) {
  const left = [...got];
  for (const row of want) {
    const differing = (other: unknown[]) => types.flatMap((type, at) => (same(other[at], row[at], type) ? [] : [at]));
    const candidates = ordered ? left.slice(0, 1) : left;
    const match = candidates.findIndex((other) => types.every((type, at) => same(other[at], row[at], type)));
    if (match >= 0) {
      left.splice(match, 1);
      continue;
    }
    const [nearest] = candidates.toSorted((a, b) => differing(a).length - differing(b).length);
    if (!nearest) return `Spark has more rows, such as ${stringify(row)}`;
    const cells = differing(nearest).map(
      (at) => `column ${at + 1} is ${stringify(nearest[at])}, not ${stringify(row[at])}`,
    );
    return `For Spark's row ${stringify(row)}: ${cells.join('; ')}`;
  }
  return left.length > 0 ? `Spark has fewer rows, and lacks ${stringify(left[0])}` : undefined;
}

function assertSameResult({ columns, cells }: TestResult, answer: Extract<RecordedAnswer, { rows: unknown }>): void {
  const types = answer.columns.map(({ type }) => type);
  assert.deepEqual(
    columns.map(({ type }) => type),
    types,
  );
  // Spark's names for other expressions are not promised.
  for (const [at, { name }] of answer.columns.entries()) {
    const isAlias = /^\w+$/.test(name) && new RegExp(`\\b(AS|as) ${name}\\b`).test(answer.query);
    if (isAlias || SIMPLE_AGGREGATE.test(name)) assert.equal(columns[at].name, name);
  }
  const rows = cells.map((row) => row.map((cell) => parseExactly(cell ?? 'null')));
  const difference = rowDifference(rows, answer.rows, types, isOrdered(answer.query));
  if (difference) assert.fail(difference);
}

export async function assertAnswers(session: TestSession, answer: RecordedAnswer): Promise<void> {
  if ('rows' in answer) return assertSameResult(await session.run(answer.query), answer);
  const failure = await session.run(answer.query).then(() => undefined, toFailure);
  assert.ok(failure, `Spark refuses this query (${answer.error}), and we answer it.`);
  assert.notEqual(failure.code, 'internal', failure.message);
}
