import assert from 'node:assert/strict';
import { COPY_FORMATS } from '../../../src/extension/results/copy-formats';
import { pastedRows } from '../../../src/extension/results/pasted-rows';

const text = (name) => ({ name, type: 'string', numeric: false });
const number = (name) => ({ name, type: 'bigint', numeric: true });

describe('copying cells', () => {
  it('keeps null, empty text and the word null apart in CSV', () => {
    const rows = [[null, '', 'null', 'x,"y"', 'a\r\nb']];
    assert.equal(COPY_FORMATS.csv.write([...'abcde'].map(text), rows), 'a,b,c,d,e\n,"",null,"x,""y""","a\r\nb"');
  });

  it('keeps text from running as a formula, and leaves negative numbers alone', () => {
    const copied = COPY_FORMATS.withHeaders.write([text('=name'), number('n')], [['@SUM(A1)', '-5']]);
    assert.equal(copied, "'=name\tn\n'@SUM(A1)\t-5");
  });

  it('guards text as an export does, and pastes it back the same', () => {
    const rows = [["'=x", ' =1', '+44 20 7946 0000', "'-5", 'a, b', '', null]];
    const copied = COPY_FORMATS.plain.write([...'abcdefg'].map(text), rows);
    assert.equal(copied, `''=x\t' =1\t+44 20 7946 0000\t'-5\ta, b\t""\t`);
    assert.deepEqual(pastedRows(copied), rows);
  });

  it('copies one cell just as it is', () => {
    const value = `="${'x'.repeat(100_000)}"\n`;
    assert.equal(COPY_FORMATS.plain.write([text('a')], [[value]]), value);
  });

  it('loses no column and no digit in JSON', () => {
    const copied = COPY_FORMATS.json.write(['id', 'id', 'id_2'].map(number), [['9007199254740993', null, '3']]);
    assert.equal(copied, '[\n  {"id": 9007199254740993, "id_3": null, "id_2": 3}\n]');
  });

  it('keeps markup as text in Markdown', () => {
    const copied = COPY_FORMATS.markdown.write([text('a|b'), number('n')], [['<b>\n*', null]]);
    assert.equal(copied, '| a\\|b | n |\n| --- | ---: |\n| \\<b\\><br>\\* | *null* |');
  });
});
