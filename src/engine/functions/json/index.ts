import type { ScalarFunction } from '../definition';

export const jsonFunctions: readonly ScalarFunction[] = [];
