import type { ScalarFunction } from '../definition';

export const hashingFunctions: readonly ScalarFunction[] = [];
