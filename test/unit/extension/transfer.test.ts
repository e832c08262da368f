import assert from 'node:assert/strict';
import { previewLines } from '../../../src/extension/transfer/preview-text';
import { RateMeter } from '../../../src/extension/transfer/rate-meter';
import type { ImportPreview } from '../../../src/protocol/transfer-requests';

describe('the rate of a transfer', () => {
  it('does not count the rows of the run that was resumed', () => {
    const meter = new RateMeter();
    assert.deepEqual([meter.measure(0, 0), meter.measure(900_000, 1000)], [undefined, undefined]);
    assert.equal(meter.measure(900_500, 2000), 500);
  });

  it('follows a slowdown', () => {
    const meter = new RateMeter();
    for (let second = 1; second <= 20; second++) meter.measure(second * 1000, second * 1000);
    for (let second = 1; second < 10; second++) meter.measure(20_000 + second * 10, (20 + second) * 1000);
    assert.equal(meter.measure(20_100, 30_000), 10);
  });
});

describe("an import's preview", () => {
  const into = { connection: 'Shop', keyspace: 'shop', table: 'notes' };
  const linesOf = (changes: Partial<ImportPreview>) =>
    previewLines(
      { kind: 'import', file: 'notes.csv', into, options: {} },
      {
        format: 'csv',
        form: [],
        columns: [{ heading: 'Note', column: 'note' }, { heading: 'Other' }, { heading: 'N', column: 'n' }],
        untouchedColumns: [],
        rows: [],
        rowCount: 4,
        ambiguities: [],
        obstacles: [],
        warnings: [],
        ...changes,
      },
    );
  const mainButtons = (changes: Partial<ImportPreview>) => linesOf(changes)[0].buttons!.map(({ label }) => label);

  it('keeps each row on one line, aligned, and tells null from empty text and from the word', () => {
    const rows = [null, '', 'null', 'a\nb', '東京'].map((cell, line) => ({ line, cells: [cell, 'unseen', '1'] }));
    assert.deepEqual(
      linesOf({ rows })
        .slice(-6)
        .map(({ text }) => text),
      [
        '  Line   note     n',
        '  0      null     1',
        '  1      ""       1',
        '  2      "null"   1',
        '  3      a\\nb     1',
        '  4      東京     1',
      ],
    );
  });

  it('offers only what can be done', () => {
    assert.deepEqual(mainButtons({}), ['Import the Rows', 'Cancel']);
    assert.deepEqual(mainButtons({ obstacles: ['The file lacks id.'] }), ['Cancel']);
    assert.deepEqual(mainButtons({ resumableRows: 2 }), ['Resume after 2 Rows', 'Start Again', 'Cancel']);
  });
});
