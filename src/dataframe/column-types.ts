/** A result column's type, read back from its text. */
export type ColumnType =
  | { readonly kind: 'scalar'; readonly name: string }
  | { readonly kind: 'array'; readonly element: ColumnType }
  | { readonly kind: 'map'; readonly key: ColumnType; readonly value: ColumnType }
  | { readonly kind: 'struct'; readonly fields: readonly (readonly [name: string, type: ColumnType])[] };

const SCALAR =
  /(?:decimal(?:\(\d+,\d+\))?|interval[a-z ]*|timestamp(?:_ntz)?|(?:tiny|small|big|var)?int|(?:time)?uuid|void|boolean|float|double|string|binary|date|time|inet|duration)(?=[,>]|$)/y;
/** A field's name is not quoted, so it ends at the first colon that a type follows. */
const FIELD_NAME = new RegExp(`([^]*?):(?=(?:array|map|struct)<|${SCALAR.source})`, 'y');

export function parseColumnType(text: string): ColumnType {
  let at = 0;

  function accept(word: string): boolean {
    const found = text.startsWith(word, at);
    if (found) at += word.length;
    return found;
  }

  function match(pattern: RegExp): RegExpExecArray {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (!found) throw new Error(`The type ${text} cannot be read.`);
    at = pattern.lastIndex;
    return found;
  }

  function readBefore(separator: RegExp): ColumnType {
    const type = readType();
    match(separator);
    return type;
  }

  function readType(): ColumnType {
    if (accept('array<')) return { kind: 'array', element: readBefore(/>/y) };
    if (accept('map<')) return { kind: 'map', key: readBefore(/,/y), value: readBefore(/>/y) };
    if (!accept('struct<')) return { kind: 'scalar', name: match(SCALAR)[0] };
    const fields: [string, ColumnType][] = [];
    while (!accept('>')) fields.push([match(FIELD_NAME)[1] ?? '', readBefore(/,|(?=>)/y)]);
    return { kind: 'struct', fields };
  }

  return readBefore(/$/y);
}

function partsOf(type: ColumnType): readonly (readonly [string, ColumnType])[] {
  if (type.kind === 'array') return [['element', type.element]];
  if (type.kind === 'map') return Object.entries({ key: type.key, value: type.value });
  return type.kind === 'struct' ? type.fields : [];
}

/** The lines of Spark's printSchema for these columns or fields. */
export function schemaLines(parts: readonly (readonly [string, ColumnType])[], indent = ' '): string[] {
  return parts.flatMap(([name, type]) => [
    `${indent}|-- ${name}: ${type.kind === 'scalar' ? type.name : type.kind}`,
    ...schemaLines(partsOf(type), `${indent}|    `),
  ]);
}
