import type { ScalarFunction } from '../definition';
import { likeFunctions } from './like';

export const regexFunctions: readonly ScalarFunction[] = [...likeFunctions];
