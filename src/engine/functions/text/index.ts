import type { ScalarFunction } from '../definition';
import { joining } from './joining';
import { letterCase } from './letter-case';

export const textFunctions: readonly ScalarFunction[] = [...joining, ...letterCase];
