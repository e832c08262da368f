import assert from 'node:assert/strict';
import { decodeScript } from '../../../src/cli/run/script-text';

describe('a script file', () => {
  const clean = "-- 𝄞\nSELECT 'Müller €\nline two';\n";
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer);
  const saved = {
    'UTF-8 with a mark': Buffer.from(`\ufeff${clean}`),
    'UTF-16': utf16(`\ufeff${clean}`),
    'big-endian UTF-16': utf16(`\ufeff${clean}`).swap16(),
    'UTF-16 without a mark': utf16(clean),
    'big-endian UTF-16 without a mark': utf16(clean).swap16(),
    'UTF-32': utf32(`\ufeff${clean}`),
    'big-endian UTF-32': utf32(`\ufeff${clean}`).swap32(),
    'CR LF': Buffer.from(clean.replaceAll('\n', '\r\n')),
    CR: Buffer.from(clean.replaceAll('\n', '\r')),
    'a last Ctrl-Z': Buffer.from(`${clean}\x1a`),
  };
  for (const [form, bytes] of Object.entries(saved)) {
    it(`reads the same in ${form}`, () => assert.equal(decodeScript(bytes, 'a.sql'), clean));
  }

  it('keeps a CR that is data', () => {
    for (const text of ["SELECT 'a\r\nb';\n", "SELECT 'a\rb';\n"])
      assert.equal(decodeScript(Buffer.from(text), 'a'), text);
  });

  it('asks for its code page, and then reads it', () => {
    const bytes = Buffer.from("SELECT 1;\nSELECT '\xfc\x80';", 'latin1');
    assert.throws(() => decodeScript(bytes, 'a.sql'), /a\.sql is not UTF-8 \(see line 2\).*--encoding windows-1252/);
    assert.equal(decodeScript(bytes, 'a.sql', 'windows-1252'), "SELECT 1;\nSELECT 'ü€';");
    assert.throws(() => decodeScript(bytes, 'a.sql', 'klingon'), /no encoding klingon/);
  });

  it('is refused with half of a surrogate pair in UTF-32', () =>
    assert.throws(() => decodeScript(utf32('a\udc00'), 'a.sql'), /not valid UTF-32LE/));

  it('is refused when it is cut off inside a character', () =>
    assert.throws(() => decodeScript(utf16(`\ufeff${clean}`).subarray(0, -1), 'a.sql'), /not valid UTF-16LE/));
});
