import { loadBundle } from '../common/bundles/dist';
import type * as Reading from './reading';

export function loadReading(): typeof Reading {
  return loadBundle<typeof Reading>('reading');
}
