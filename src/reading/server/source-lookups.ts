import { createLocator } from '../../common/files/edit-map';
import type { MappedRange, Location } from '../../common/model/location';
import type { Remote } from '../../common/model/protocol';
import type { FollowedFile } from './followed-file';

/** The requests with which a host gets from a recorded location to the source as it is now. */
export interface SourceLookups {
  /** The run's root folder and the file's text at that time, as far as the trace has them. */
  recorded(path: string): { recordedRoot?: string; recordedText?: string };
  /** Maps a recorded location through the edits that have led to the file's present text. */
  locate(location: Location, presentText: string): MappedRange;
}

export function sourceLookups(file: FollowedFile): Remote<SourceLookups> {
  return {
    async recorded(path) {
      const { trace } = await file.session;
      return { recordedRoot: trace.run.root, recordedText: trace.source(path)?.text };
    },
    async locate(location, presentText) {
      const { trace } = await file.session;
      return createLocator(trace.source(location.path)?.text, presentText)(location);
    },
  };
}
