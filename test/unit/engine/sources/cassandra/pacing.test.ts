import assert from 'node:assert/strict';
import { Settings } from '../../../../../src/engine/settings/settings';
import { Capacity } from '../../../../../src/engine/sources/cassandra/gate/capacity';
import { Concurrency } from '../../../../../src/engine/sources/cassandra/gate/concurrency';
import { PageSize } from '../../../../../src/engine/sources/cassandra/scan/page-size';

describe('Capacity', () => {
  /** A burst of saved-up units, then 400 a second from one throttled request to another. */
  function measured(share) {
    const capacity = new Capacity();
    capacity.accepted(5000, 10, 20);
    capacity.throttled(share, 100, 110);
    capacity.accepted(50, 90, 120);
    capacity.accepted(300, 500, 510);
    capacity.throttled(share, 600, 610);
    assert.equal(capacity.rate(share, 700), undefined);
    capacity.accepted(500, 1500, 1510);
    capacity.throttled(share, 2100, 2110);
    return capacity;
  }

  it('settles at half the rate reached, and stays there when it is throttled again', () => {
    const capacity = measured('half');
    capacity.throttled('half', 4000, 4010);
    assert.equal(capacity.rate('half', 9000), 200);
  });

  it('looks for more at full speed', () => {
    const capacity = measured('full');
    assert.equal(capacity.rate('full', 2110), 408);
    assert.ok(capacity.rate('full', 12_110) > 1000);
  });

  it('forgets after a rest', () => {
    const capacity = measured('half');
    capacity.resume(6000);
    assert.equal(capacity.rate('half', 9000), undefined);
  });
});

describe('Concurrency', () => {
  it('grows while it is used, and halves once for requests that were throttled together', () => {
    const concurrency = new Concurrency();
    concurrency.accepted(1, false);
    assert.equal(concurrency.limit, 8);
    for (let reply = 0; reply < 56; reply++) concurrency.accepted(concurrency.limit, false);
    assert.equal(concurrency.limit, 64);
    for (const sentAt of [1, 2, 3]) concurrency.throttled(sentAt, 10);
    assert.equal(concurrency.limit, 32);
  });
});

describe('PageSize', () => {
  function settledRows(chargeOf) {
    const size = new PageSize(Settings.defaults, 64, () => 40);
    for (let page = 0; page < 5; page++) size.observe({ rowCount: size.rows, cells: Buffer.of() }, chargeOf(size.rows));
    return size.rows;
  }

  it('keeps a page within its allowance', () =>
    assert.equal(
      settledRows((rows) => 2 + rows / 16),
      640,
    ));
  it('stays large where a page costs the same at any size', () =>
    assert.equal(
      settledRows(() => 100),
      5000,
    ));
});
