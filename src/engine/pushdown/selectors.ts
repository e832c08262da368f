import type { Selector } from '../sources/source';

export const isAggregateSelector = ({ kind }: Selector): boolean =>
  kind !== 'column' && kind !== 'ttl' && kind !== 'writetime';

export const selectorKey = (selector: Selector): string =>
  'column' in selector ? `${selector.kind} ${selector.column.name}` : selector.kind;
