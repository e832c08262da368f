import { isUtf8 } from 'node:buffer';
import { positionAt } from '../../language/positions';
import {
  decoderFor,
  knownEncoding,
  noSuchEncoding,
  withoutByteOrderMark,
  withoutEndMark,
} from '../../language/text-encodings';
import { UsageError } from '../invocation';

function decodeStrictly(bytes: Buffer, encoding: string, name: string): string {
  const decode = decoderFor(encoding);
  if (!decode) throw new UsageError(noSuchEncoding(encoding));
  try {
    return decode(bytes) + decode();
  } catch {
    throw new UsageError(
      `${name} is not valid ${encoding.toUpperCase()}. Save it as UTF-8, or name its encoding with --encoding.`,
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
  const known = knownEncoding(bytes, encoding);
  if (known === undefined && !isUtf8(bytes)) throw notUtf8(bytes, name);
  const text = known === undefined ? bytes.toString() : decodeStrictly(bytes, known, name);
  return withPlainLineEnds(withoutByteOrderMark(withoutEndMark(text)));
}
