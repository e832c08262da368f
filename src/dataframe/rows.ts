import { CassiopeiaError } from '../protocol/failure';
import type { ResultColumn } from '../protocol/results';
import { type ColumnType, parseColumnType } from './column-types';

/** A value of a result. docs/api.md says which type gives which. */
export type Cell =
  null | boolean | number | bigint | string | Date | Uint8Array | Cell[] | Map<Cell, Cell> | { [field: string]: Cell };

export type Row = Record<string, Cell>;

/** A Date where one holds the instant exactly, and otherwise its text. */
function instant(text: string): Date | string {
  const date = new Date(text.replace(/^([+-])(\d+)/, (_, sign: string, year: string) => sign + year.padStart(6, '0')));
  return /\.\d{3}Z$/.test(text) && !Number.isNaN(date.getTime()) ? date : text;
}

function scalar(text: string, type: string): Cell {
  switch (type) {
    case 'boolean':
      return text === 'true';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'float':
    case 'double':
      return Number(text);
    case 'bigint':
    case 'varint':
      return BigInt(text);
    case 'timestamp':
      return instant(text);
    case 'binary':
      return new Uint8Array(Buffer.from(text.slice(2), 'hex'));
    default:
      return text;
  }
}

function objectOf(entries: readonly (readonly [string, Cell])[]): Row {
  const object = Object.fromEntries(entries);
  if (Object.keys(object).length === entries.length) return object;
  const [name] = entries.find(([key], index) => entries.findIndex(([other]) => other === key) < index) ?? [];
  throw new CassiopeiaError('analysis', `Two columns or fields are called ${name}. Give one another name with as().`);
}

const BARE = /[^,\]}]+/y;

/** Reads the engine's compact JSON by its type. JSON.parse would round long numbers and reorder a map's keys. */
function parseCell(json: string, cellType: ColumnType): Cell {
  let at = 0;

  function readToken(): string {
    const start = at;
    if (json[at] !== '"') {
      BARE.lastIndex = at;
      at = BARE.test(json) ? BARE.lastIndex : json.length;
      return json.slice(start, at);
    }
    for (at++; at < json.length && json[at] !== '"'; at++) if (json[at] === '\\') at++;
    return JSON.parse(json.slice(start, ++at)) as string;
  }

  function readItems<T>(readItem: (index: number) => T): T[] {
    const items: T[] = [];
    if (/[\]}]/.test(json.charAt(at + 1))) at++;
    while (json[at++]?.match(/[[{,]/)) items.push(readItem(items.length));
    return items;
  }

  function readMember(type: ColumnType): [string, Cell] {
    const key = readToken();
    at++;
    return [key, read(type)];
  }

  function read(type: ColumnType): Cell {
    if (json.startsWith('null', at)) {
      at += 4;
      return null;
    }
    switch (type.kind) {
      case 'array':
        return readItems(() => read(type.element));
      case 'map': {
        const keyOf = (text: string): Cell =>
          type.key.kind === 'scalar' ? scalar(text, type.key.name) : parseCell(text, type.key);
        return new Map(readItems(() => readMember(type.value)).map(([key, value]) => [keyOf(key), value]));
      }
      case 'struct': {
        const isTuple = json[at] === '[';
        const readField = (index: number): [string, Cell] => {
          const field = type.fields[index]?.[1] as ColumnType;
          return isTuple ? [String(index), read(field)] : readMember(field);
        };
        return objectOf(readItems(readField));
      }
      default:
        return scalar(readToken(), type.name);
    }
  }

  return read(cellType);
}

/** Gives a function that makes an object of a row's JSON cells. */
export function rowReader(columns: readonly ResultColumn[]): (cells: readonly (string | null)[]) => Row {
  const typed = columns.map(({ name, type }) => ({ name, type: parseColumnType(type) }));
  return (cells) => objectOf(typed.map(({ name, type }, index) => [name, parseCell(cells[index] ?? 'null', type)]));
}
