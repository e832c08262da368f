import { STRING, mapOf, sameType } from '../../types/data-type';
import { failArgument } from '../coercion';
import type { Call } from '../definition';
import type { JsonDialect } from './parse-json';

const OPTIONS_TYPE = mapOf(STRING, STRING);

const SWITCHES = {
  allowSingleQuotes: true,
  allowNonNumericNumbers: true,
  allowUnquotedControlChars: false,
  allowNumericLeadingZeros: false,
  allowUnquotedFieldNames: false,
  allowBackslashEscapingAnyCharacter: false,
  allowComments: false,
  ignoreNullFields: true,
  pretty: false,
  prefersDecimal: false,
  primitivesAsString: false,
} satisfies JsonDialect & Record<string, boolean>;

const TEXTS = [
  'mode',
  'dateFormat',
  'timestampFormat',
  'timestampNTZFormat',
  'timeZone',
  'columnNameOfCorruptRecord',
] as const;

export type JsonOptions = Readonly<typeof SWITCHES & Partial<Record<(typeof TEXTS)[number], string>>>;

/** Spark ignores an option that it does not know. Here that is an error, as it might have changed the answer. */
export function jsonOptions(call: Call, index: number): JsonOptions {
  const type = call.args[index]?.type;
  if (!type) return SWITCHES;
  if (type.kind !== 'map' || !sameType(type, OPTIONS_TYPE)) failArgument(call, index, 'a map of texts');
  const options: Record<string, string | boolean> = { ...SWITCHES };
  for (const [given, value] of (call.constant(index, OPTIONS_TYPE) ?? []) as [string, string | null][]) {
    const name = [...Object.keys(SWITCHES), ...TEXTS].find((known) => known.toLowerCase() === given.toLowerCase());
    if (name === undefined) call.fail(`The option ${given} of ${call.name} is not supported.`);
    const isSwitch = name in SWITCHES;
    if (value === null || (isSwitch && !/^(true|false)$/i.test(value))) {
      call.fail(`The option ${name} must be ${isSwitch ? 'true or false' : 'a text'}, not ${value}.`);
    }
    if (name === 'timeZone' && !/^(UTC|GMT|Z)$/.test(value)) call.fail(`${call.name} supports no timeZone but UTC.`);
    options[name] = isSwitch ? value.toLowerCase() === 'true' : value;
  }
  return options as JsonOptions;
}
