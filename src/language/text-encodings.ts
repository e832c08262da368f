/** The longer marks come first, since UTF-32's starts with UTF-16's. */
const BYTE_ORDER_MARKS: Readonly<Record<string, readonly number[]>> = {
  'utf-32le': [0xff, 0xfe, 0, 0],
  'utf-32be': [0, 0, 0xfe, 0xff],
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};

/** A file starts with ASCII characters, whose zero bytes show a wide encoding that has no mark. */
const BY_ZERO_BYTES: Readonly<Record<string, string>> = {
  x000: 'utf-32le',
  '000x': 'utf-32be',
  x0x0: 'utf-16le',
  '0x0x': 'utf-16be',
};

/** The encoding that a file's first four bytes or the user tell, if any. A byte-order mark outranks the user. */
export function knownEncoding(start: Uint8Array, given: string | undefined): string | undefined {
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => mark.every((byte, at) => start[at] === byte));
  const zeros = Array.from(start.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return marked?.[0] ?? given?.toLowerCase() ?? BY_ZERO_BYTES[zeros];
}

/** Takes a file's bytes piece by piece, and then nothing to end it. Throws at bytes that are not of its encoding. */
export type Decoder = (bytes?: Uint8Array) => string;

/** The platform has no UTF-32. Each piece must hold whole characters. */
function decodeUtf32({ buffer, byteOffset, length }: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(buffer, byteOffset, length);
  let text = '';
  for (let at = 0; at < length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    if (code >= 0xd800 && code <= 0xdfff) throw new RangeError('Half of a surrogate pair is no character.');
    text += String.fromCodePoint(code);
  }
  return text;
}

/** Undefined for an encoding that does not exist. A byte-order mark stays in the text. */
export function decoderFor(encoding: string): Decoder | undefined {
  if (/^utf-32([lb]e)?$/.test(encoding)) return (bytes) => (bytes ? decodeUtf32(bytes, encoding !== 'utf-32be') : '');
  try {
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    // Some versions of Node read windows-1252 as Latin-1, unless it is streamed.
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    return undefined;
  }
}

export const noSuchEncoding = (encoding: string): string =>
  `There is no encoding ${encoding}. Give one such as utf-8, windows-1252 or shift_jis.`;

export const withoutByteOrderMark = (text: string): string => text.replace(/^\ufeff+/, '');

/** Windows' `copy` ends a file with Ctrl-Z. */
export const withoutEndMark = (text: string): string => (text.endsWith('\x1a') ? text.slice(0, -1) : text);
