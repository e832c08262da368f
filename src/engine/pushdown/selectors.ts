import type { Selector } from '../sources/source';

export const selectorKey = (selector: Selector): string =>
  'column' in selector ? `${selector.kind} ${selector.column.name}` : selector.kind;
