import { CassiopeiaError } from '../../../protocol/failure';
import { BOOLEAN, INT, STRING, arrayOf, mapOf, type DataType } from '../../types/data-type';
import { expectArguments } from '../coercion';
import { listOf, transformList } from '../collections/list-sql';
import type { Call, Fragment, FunctionEntry, ScalarFunction, SqlWriter } from '../definition';
import { binding, hosted, inJavaScript, type Evaluate, type Operands } from '../misc/define';
import { SHORT_REPLACEMENT } from '../misc/size-limits';
import { asInt, constantInt, constantText, quoted } from '../misc/sql-forms';
import { isAsciiSql } from '../text/letter-case';
import { firstMatch } from './matcher';
import { extractAll, extractFirst, parseReplacement, replaceMatches, splitAround, textToMap } from './operations';
import { parsePattern } from './parse-pattern';
import { lengthRange, type Pattern } from './pattern';
import { toRe2, type Re2Pattern } from './re2';

/** DuckDB names groups with one digit. */
const LAST_RE2_GROUP = 9;
const LINE_BREAKS = [0x0a, 0x0d, 0x85, 0x2028, 0x2029];

interface Re2Use {
  readonly pattern: Pattern;
  /** After an empty match, RE2 and Java go on in different ways. */
  readonly matchesEmpty: boolean;
  readonly hasAnchors: boolean;
  readonly operands: Operands;
  readonly writer: SqlWriter;
}

interface RegexpFunction extends FunctionEntry {
  readonly takes: readonly DataType[];
  readonly gives: DataType;
  readonly evaluate: Evaluate;
  readonly check?: (call: Call) => void;
  /** Gives SQL from the first two arguments of a DuckDB function, or undefined when RE2's answer could differ. */
  readonly withRe2?: (use: Re2Use) => ((textAndPattern: string) => string) | undefined;
}

function checkPattern(call: Call): void {
  const source = call.args[1]?.literal?.value;
  try {
    if (typeof source === 'string') parsePattern(source);
  } catch (error) {
    if (error instanceof CassiopeiaError) call.fail(error.message);
    throw error;
  }
}

/** Conditions under which the anchors of the pattern mean something else to RE2. */
function exceptions({ anchors }: Re2Pattern, text: Fragment): string[] {
  return [
    ...(anchors.has('lastLineEnd') ? [`unicode(right(${text.sql}, 1)) IN (${LINE_BREAKS.join(', ')})`] : []),
    ...(anchors.has('boundary') || anchors.has('inside') ? [`NOT (${isAsciiSql(text)})`] : []),
  ];
}

const regexpFunction = ({ takes, gives, evaluate, check, withRe2, ...entry }: RegexpFunction): ScalarFunction => ({
  ...entry,
  bind(call) {
    const types = expectArguments(call, takes);
    checkPattern(call);
    check?.(call);
    return binding(gives, types, (operands, writer) => {
      const [subject, ...rest] = operands;
      const general = (text: Fragment): string => inJavaScript(entry.name, gives, evaluate)([text, ...rest], writer);
      const source = constantText(operands[1]);
      const pattern = source === undefined ? undefined : parsePattern(source);
      const re2 = pattern && toRe2(pattern);
      if (!re2) return general(subject);
      const matchesEmpty = lengthRange(pattern.root)[0] === 0;
      const write = withRe2?.({ pattern, matchesEmpty, hasAnchors: re2.anchors.size > 0, operands, writer });
      if (!write) return general(subject);
      const fast = (text: Fragment): string => write(`${text.sql}, ${quoted(re2.text)}`);
      if (exceptions(re2, subject).length === 0) return fast(subject);
      return writer.reuse(
        subject,
        (text) => `(CASE WHEN ${exceptions(re2, text).join(' OR ')} THEN ${general(text)} ELSE ${fast(text)} END)`,
      );
    });
  },
});

function re2Group({ operands, pattern }: Re2Use): number | undefined {
  const index = operands.length > 2 ? (constantInt(operands[2]) ?? -1) : 1;
  return index >= 0 && index <= Math.min(pattern.groupCount, LAST_RE2_GROUP) ? index : undefined;
}

function re2Replacement({ operands, pattern, matchesEmpty }: Re2Use): string | undefined {
  const replacement = constantText(operands[2]);
  if (replacement === undefined || replacement.length > SHORT_REPLACEMENT) return undefined;
  if (matchesEmpty || operands.length > 3 || pattern.groupCount > LAST_RE2_GROUP) {
    return undefined;
  }
  return parseReplacement(replacement, pattern)
    ?.map((part) => (typeof part === 'number' ? `\\${part}` : part.replaceAll('\\', '\\\\')))
    .join('');
}

export const regexpFunctions: readonly ScalarFunction[] = [
  regexpFunction({
    name: 'rlike',
    aliases: ['regexp', 'regexp_like'],
    signature: 'rlike(text, pattern)',
    summary: 'Whether some part of the text matches a regular expression in Java’s syntax.',
    arity: [2, 2],
    takes: [STRING],
    gives: BOOLEAN,
    evaluate: (text: string, source: string) => firstMatch(source, text) !== undefined,
    withRe2: () => (both) => `regexp_matches(${both})`,
  }),
  regexpFunction({
    name: 'regexp_extract',
    signature: 'regexp_extract(text, pattern[, group])',
    summary: 'A group of the first match, or the empty text. The default is group 1; 0 is the whole match.',
    arity: [2, 3],
    takes: [STRING, STRING, INT],
    gives: STRING,
    evaluate: extractFirst,
    withRe2(use) {
      const group = re2Group(use);
      return group === undefined ? undefined : (both) => `regexp_extract(${both}, ${group})`;
    },
  }),
  regexpFunction({
    name: 'regexp_extract_all',
    signature: 'regexp_extract_all(text, pattern[, group])',
    summary: 'A group of every match, as an array. The default is group 1.',
    arity: [2, 3],
    takes: [STRING, STRING, INT],
    gives: arrayOf(STRING),
    evaluate: extractAll,
    withRe2(use) {
      const group = re2Group(use);
      if (group === undefined || use.matchesEmpty) return undefined;
      return (both) =>
        transformList(
          listOf(`regexp_extract_all(${both}, ${group})`, STRING),
          use.writer,
          ({ sql }) => `coalesce(${sql}, '')`,
        );
    },
  }),
  regexpFunction({
    name: 'regexp_substr',
    signature: 'regexp_substr(text, pattern)',
    summary: 'The first match; null when there is none or it is empty.',
    arity: [2, 2],
    takes: [STRING],
    gives: STRING,
    evaluate: (text: string, source: string) => extractFirst(text, source, 0) || null,
    withRe2: () => (both) => `nullif(regexp_extract(${both}, 0), '')`,
  }),
  regexpFunction({
    name: 'regexp_count',
    signature: 'regexp_count(text, pattern)',
    summary: 'How many matches there are.',
    arity: [2, 2],
    takes: [STRING],
    gives: INT,
    evaluate: (text: string, source: string) => extractAll(text, source, 0).length,
    withRe2: ({ matchesEmpty }) => (matchesEmpty ? undefined : (both) => asInt(`len(regexp_extract_all(${both}))`)),
  }),
  regexpFunction({
    name: 'regexp_instr',
    signature: 'regexp_instr(text, pattern)',
    summary: 'The position of the first match, from 1; 0 when there is none.',
    arity: [2, 3],
    takes: [STRING, STRING, INT],
    gives: INT,
    evaluate: (text: string, source: string) => (firstMatch(source, text)?.start ?? -1) + 1,
  }),
  regexpFunction({
    name: 'regexp_replace',
    signature: 'regexp_replace(text, pattern, replacement[, position])',
    summary: 'Replaces every match. In the replacement, $1 and ${name} stand for groups.',
    arity: [3, 4],
    takes: [STRING, STRING, STRING, INT],
    gives: STRING,
    evaluate: replaceMatches,
    check(call) {
      const position = call.args.length > 3 ? call.constant(3, INT) : null;
      if (typeof position === 'number' && position < 1) call.fail('The position of regexp_replace must be at least 1.');
    },
    withRe2(use) {
      const rewrite = re2Replacement(use);
      return rewrite === undefined ? undefined : (both) => `regexp_replace(${both}, ${quoted(rewrite)}, 'g')`;
    },
  }),
  regexpFunction({
    name: 'split',
    signature: 'split(text, pattern[, limit])',
    summary: 'The parts between the matches of a regular expression; at most limit of them, if that is positive.',
    arity: [2, 3],
    takes: [STRING, STRING, INT],
    gives: arrayOf(STRING),
    evaluate: splitAround,
    withRe2({ matchesEmpty, hasAnchors, operands }) {
      const isLimited = operands.length > 2 && (constantInt(operands[2]) ?? 1) > 0;
      return matchesEmpty || hasAnchors || isLimited ? undefined : (both) => `string_split_regex(${both})`;
    },
  }),
  hosted({
    name: 'str_to_map',
    signature: 'str_to_map(text[, between_pairs[, after_key]])',
    summary: 'A map from a text such as a:1,b:2. The separators are regular expressions.',
    arity: [1, 3],
    takes: [STRING],
    gives: mapOf(STRING, STRING),
    evaluate: textToMap,
  }),
];
