import { isUtf8 } from 'node:buffer';
import { positionAt } from '../../language/positions';
import { UsageError } from '../invocation';

/** The longer marks come first, since UTF-32's starts with UTF-16's. */
const BYTE_ORDER_MARKS = {
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-8': 'efbbbf',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
};

function markedEncoding(bytes: Buffer): string | undefined {
  return Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => bytes.toString('hex', 0, 4).startsWith(mark))?.[0];
}

/** A script starts with an ASCII character, whose zero bytes show a wide encoding that has no mark. */
function wideEncoding(bytes: Buffer): string | undefined {
  const zeros = [...bytes.subarray(0, 4)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  return { x000: 'utf-32le', '000x': 'utf-32be', x0x0: 'utf-16le', '0x0x': 'utf-16be' }[zeros];
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    characters.push(String.fromCodePoint(littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at)));
  }
  return characters.join('');
}

function decodeStrictly(bytes: Buffer, encoding: string, name: string): string {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
    // Some versions of Node read windows-1252 as Latin-1, unless it is streamed.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const unknown = (error as NodeJS.ErrnoException).code === 'ERR_ENCODING_NOT_SUPPORTED';
    throw new UsageError(
      unknown ? `There is no encoding ${encoding}.` : `${name} is not valid ${encoding.toUpperCase()}.`,
    );
  }
}

function notUtf8(bytes: Buffer, name: string): UsageError {
  const reencoded = Buffer.from(bytes.toString());
  const at = bytes.findIndex((byte, index) => byte !== reencoded[index]);
  const { line } = positionAt(bytes.toString('latin1'), at < 0 ? bytes.length : at);
  return new UsageError(
    `${name} is not UTF-8 (see line ${line}), and does not say which code page it is in. ` +
      'Save it as UTF-8, or name its encoding, as in --encoding windows-1252.',
  );
}

/**
 * A file that ends every line with CR LF, or every line with CR, was saved that way, and means the same as with LF,
 * also inside a string. In a file that has an LF of its own, a CR is data.
 */
const withPlainLineEnds = (text: string): string =>
  /(?<!\r)\n/.test(text) ? text : text.replace(text.includes('\n') ? /\r\n/g : /\r/g, '\n');

/** Reads a script as people save one. A byte-order mark outranks `encoding`; a code page is never guessed. */
export function decodeScript(bytes: Buffer, name: string, encoding?: string): string {
  const known = markedEncoding(bytes) ?? encoding?.toLowerCase() ?? wideEncoding(bytes);
  if (known === undefined && !isUtf8(bytes)) throw notUtf8(bytes, name);
  const text = known === undefined ? bytes.toString() : decodeStrictly(bytes, known, name);
  // Windows' `copy` ends a file with Ctrl-Z.
  return withPlainLineEnds((text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^\ufeff+/, ''));
}
