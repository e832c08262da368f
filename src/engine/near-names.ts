import { distance } from 'fastest-levenshtein';

/** ` Did you mean …?` with the closest candidate, or nothing when none is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const wanted = name.slice(0, 200).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(Math.max(2, Math.floor(wanted.length / 3)), wanted.length - 1) + 1;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const isPart = wanted.length >= 3 && lower.includes(wanted);
    const apart = Math.min(distance(wanted, lower), isPart ? 2 : Infinity);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? '' : ` Did you mean ${best}?`;
}

/** The items with the name, in any case; where some have it exactly, only those. */
export function withName<T>(items: readonly T[], name: string, nameOf: (item: T) => string): T[] {
  const lower = name.toLowerCase();
  const matches = items.filter((item) => nameOf(item).toLowerCase() === lower);
  const exact = matches.filter((item) => nameOf(item) === name);
  return exact.length > 0 ? exact : matches;
}
