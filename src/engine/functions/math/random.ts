import { BIGINT, DOUBLE, isIntegral, STRING } from '../../types/data-type';
import { failArgument } from '../coercion';
import type { FunctionEntry, ScalarFunction } from '../definition';
import { entry } from '../entries';
import { literal } from '../misc/sql-forms';
import { remembered } from '../misc/remembered';

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** MurmurHash3 of eight bytes. */
function murmur(bytes: Buffer, seed: number): number {
  let hash = seed;
  for (const word of [bytes.readInt32LE(0), bytes.readInt32LE(4)]) {
    const mixed = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
    hash = Math.imul(rotate(hash ^ mixed, 13), 5) + 0xe6546b64;
  }
  hash ^= bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The numbers that Spark draws for its first partition: xorshift, from a hash of the seed. */
function* uniformNumbers(seed: bigint): Generator<number, never> {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(seed);
  const low = murmur(bytes, 0x3c074a61);
  let state = (BigInt(murmur(bytes, low)) << 32n) | BigInt(low);
  const draw = (bits: number): number => {
    state ^= BigInt.asUintN(64, state << 21n);
    state ^= state >> 35n;
    state ^= BigInt.asUintN(64, state << 4n);
    return Number(BigInt.asUintN(bits, state));
  };
  for (;;) yield (draw(26) * 2 ** 27 + draw(27)) / 2 ** 53;
}

/** Marsaglia's polar method, as in Java. */
function* normalNumbers(seed: bigint): Generator<number, never> {
  const uniform = uniformNumbers(seed);
  for (;;) {
    const [x, y] = [2 * uniform.next().value - 1, 2 * uniform.next().value - 1];
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const factor = Math.sqrt((-2 * Math.log(square)) / square);
    yield* [x * factor, y * factor];
  }
}

function randomFunction(described: FunctionEntry, unseeded: string, numbers: typeof uniformNumbers): ScalarFunction {
  const sequenceOf = remembered((key) => numbers(BigInt(key.split(' ')[0]!)));
  let sequences = 0;
  return {
    ...described,
    volatile: true,
    bind(call) {
      const type = call.args[0]?.type;
      if (!type) return { type: DOUBLE, write: () => unseeded };
      if (!isIntegral(type) && type.kind !== 'null') failArgument(call, 0, 'a constant integer');
      const seed = (call.constant(0, BIGINT) ?? 0n) as bigint;
      const use = sequences++;
      return {
        type: DOUBLE,
        write: (_, writer) =>
          writer.host(
            {
              name: described.name,
              type: DOUBLE,
              volatile: true,
              evaluate: ([key]) => sequenceOf(key as string).next().value,
            },
            // Each use of the function, in each statement, starts the sequence again.
            [literal(`${seed} ${use} ${writer.now}`, STRING)],
          ),
      };
    },
  };
}

export const randomFunctions: readonly ScalarFunction[] = [
  randomFunction(entry('rand([seed])', 'A random number from 0 up to 1.', ['random']), 'random()', uniformNumbers),
  randomFunction(
    entry('randn([seed])', 'A random number of the standard normal distribution.'),
    '(sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random()))',
    normalNumbers,
  ),
];
