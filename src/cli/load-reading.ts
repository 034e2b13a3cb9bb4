import { createRequire } from 'node:module';
import type * as Reading from './reading';

export function loadReading(): typeof Reading {
  return createRequire(__filename)('./reading.js') as typeof Reading;
}
