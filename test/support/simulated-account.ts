import { Gate } from '../../src/engine/sources/cassandra/gate/gate';
import { scan } from '../../src/engine/sources/cassandra/scan/scan';
import { ServerError } from '../../src/engine/sources/cassandra/transport/messages';
import { write } from '../../src/engine/sources/cassandra/write/write';
import { KeyOrder } from '../../src/engine/sources/cassandra/write/key-order';
import { newContext, range } from './cassandra-source';
import { overloaded } from './proxy/behaviour';
import { Bucket } from './proxy/bucket';
import { onVirtualClock } from './virtual-clock';

const ROW_CHARGE = 1 / 20;
const column = { name: 'id', type: { kind: 'int' }, role: 'partitionKey' };
const table = { keyspace: 'k', name: 't', kind: 'table', columns: [column] };

/** Ways in which a server may ration: each gives a function that takes a charge, or says how long to wait. */
export const RATIONINGS = {
  'a bucket that allows debt': (perSecond) => {
    const bucket = new Bucket();
    return (charge) => bucket.waitMs(perSecond) || (bucket.spend(charge), 0);
  },
  'a bucket that must hold the whole charge': (perSecond) => {
    let fullAt = 0;
    return (charge) => {
      const after = Math.max(fullAt, performance.now()) + (charge / perSecond) * 1000;
      const waitMs = Math.ceil(after - performance.now() - 1000);
      return waitMs > 0 ? waitMs : ((fullAt = after), 0);
    };
  },
  'an allowance for each second': (perSecond) => {
    const spent = new Map();
    return (charge) => {
      const second = Math.floor(performance.now() / 1000);
      if (spent.get(second) >= perSecond) return Math.ceil(1000 - (performance.now() % 1000));
      spent.set(second, (spent.get(second) ?? 0) + charge);
      return 0;
    };
  },
};

/** Runs a scan or a write that costs about so many request units, through the real gate, on a virtual clock. */
export async function simulate({ work, units, ration, latencyMs, settings = {}, saysRetryAfter = true }) {
  const counts = { requests: 0, throttled: 0 };
  const rowsInRange = Math.ceil(units / ROW_CHARGE / 16);
  const travel = () => new Promise((resolve) => setTimeout(resolve, latencyMs / 2));

  async function send({ pageSize, pagingState }, _, { noteCharge }) {
    const read = pagingState?.read ?? 0;
    const rowCount = work === 'scan' ? Math.min(pageSize, rowsInRange - read) : 0;
    const charge = work === 'scan' ? 2 + rowCount * ROW_CHARGE : 5;
    await travel();
    counts.requests++;
    const waitMs = ration(charge);
    await travel();
    if (waitMs > 0) {
      counts.throttled++;
      const { code, message } = overloaded(saysRetryAfter ? waitMs : null);
      throw new ServerError(code, message);
    }
    noteCharge(charge);
    const page = { kind: 'wire', types: [column.type], rowCount, cells: Buffer.of() };
    const more = read + rowCount < rowsInRange;
    return { warnings: [], rows: { page }, pagingState: more ? { read: read + rowCount } : undefined };
  }

  const gate = new Gate({ cosmos: true, connection: {}, send });
  const context = newContext(settings);
  const seconds = await onVirtualClock(async () => {
    if (work === 'write') {
      const rows = range(units / 5).map((id) => [id]);
      return write(gate, new KeyOrder(), { table, kind: 'upsert', columns: [column] }, [rows], context);
    }
    const pages = scan(gate, { table, selectors: [{ kind: 'column', column }], restrictions: [] }, 'whole', context);
    while (!(await pages.next()).done);
  });
  return { seconds, charge: context.stats.requestCharge, throttledShare: counts.throttled / counts.requests };
}
