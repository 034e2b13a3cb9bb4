import { loadBundle } from '../common/bundles/dist';
import type * as Explain from '../recording/explain';

export function loadExplain(): typeof Explain {
  return loadBundle<typeof Explain>('explain');
}
