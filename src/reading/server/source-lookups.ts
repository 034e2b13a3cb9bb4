import { locator } from '../../common/files/edit-map';
import type { Located, Location } from '../../common/model/location';
import type { Remote } from '../../common/model/protocol';
import type { FollowedFile } from './followed-file';

/** What it takes to get from a trace to its sources. */
export interface SourceLookups {
  recorded(path: string): { recordedRoot?: string; recordedText?: string };
  locate(location: Location, presentText: string): Located;
}

export function sourceLookups(file: FollowedFile): Remote<SourceLookups> {
  return {
    async recorded(path) {
      const { trace } = await file.session;
      return { recordedRoot: trace.run.root, recordedText: trace.source(path)?.text };
    },
    async locate(location, presentText) {
      const { trace } = await file.session;
      return locator(trace.source(location.path)?.text, presentText)(location);
    },
  };
}
