import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import { Settings } from '../../../../../src/engine/settings/settings';
import { Batcher } from '../../../../../src/engine/sources/cassandra/write/batcher';
import { KeyOrder } from '../../../../../src/engine/sources/cassandra/write/key-order';
import { rowEncoder } from '../../../../../src/engine/sources/cassandra/write/row-encoder';
import { writeStatements } from '../../../../../src/engine/sources/cassandra/write/write-statements';

describe('keys that are known by their hashes', () => {
  it('never puts two partitions with one hash into a batch', () => {
    const columns = [
      { name: 'c', role: 'clustering', type: { kind: 'int' } },
      { name: 'p', role: 'partitionKey', type: { kind: 'text' } },
    ];
    const request = { table: { keyspace: 'k', name: 't', kind: 'table', columns }, kind: 'upsert', columns };
    const statements = writeStatements(request, Settings.defaults);
    const encode = rowEncoder(request, statements, false);
    const rows = ['ab', 'ab', 'ac', 'ac', 'acd', 'ab'].map((key, index) => ({
      ...encode([index, key]),
      partitionHash: 1,
    }));
    const batcher = new Batcher(request.table, statements, Settings.defaults, false);
    const batches = [...batcher.add(rows), ...batcher.rest()];
    assert.deepEqual(
      batches.map((batch) => batch.map((row) => rows.indexOf(row))),
      [[0, 1], [2, 3], [4], [5]],
    );
  });

  it('holds a write back for the earlier writes to its keys alone, even when they fail', async () => {
    const order = new KeyOrder();
    const started: string[] = [];
    const ends = {};
    const write = (name, keys) =>
      order
        .run(keys, () => new Promise((resolve, reject) => (started.push(name), (ends[name] = { resolve, reject }))))
        .catch(() => undefined);
    write('first', [1, 2, 2]);
    write('apart', [3]);
    write('second', [2, 4]);
    write('third', [4]);
    assert.deepEqual(started, ['first', 'apart']);
    ends.first.reject(new Error('failed'));
    await turn();
    assert.deepEqual(started.slice(2), ['second']);
    ends.second.resolve();
    await turn();
    assert.deepEqual(started.slice(3), ['third']);
  });
});
