import type { ScalarFunction } from '../definition';

export const miscFunctions: readonly ScalarFunction[] = [];
