// Serves one trace to an explorer. It knows nothing of VS Code or of how requests arrive: the host
// connects these functions to its own transport. Reading blocks, so a host runs them in a worker.
import type { Address } from '../../common/model/address';
import { ROOTS } from '../../common/model/ids';
import type { Location } from '../../common/model/location';
import {
  SESSION_REQUESTS,
  type Bookmark,
  type Remote,
  type TraceRequests,
} from '../../common/model/protocol';
import type { Session } from '../analysis/session';
import { textTree } from '../export/text-tree';
import { FollowedFile } from './followed-file';
import { sourceLookups, type SourceLookups } from './source-lookups';

/** The page's requests, and those that only the host makes. An `index` is that of a row. */
export interface TraceServer extends TraceRequests, SourceLookups {
  bookmarkAt(index: number): Bookmark;
  locationAt(index: number): Location | undefined;
  addressAt(index: number): Address | undefined;
  /** The entry and everything under it, as text to copy. */
  textAt(index: number): string;
}

const SESSION_METHODS = [...SESSION_REQUESTS, 'locationAt', 'addressAt', 'bookmarkAt'] as const;
type SessionMethod = (typeof SESSION_METHODS)[number];

const MAX_COPIED_LENGTH = 4_000_000;

export function createTraceServer(tracePath: string): Remote<TraceServer> {
  const file = new FollowedFile(tracePath);
  return {
    ...forwardToSession(file),
    ...sourceLookups(file),
    status: () => file.status(),
    compare: (request) => file.compare(request),
    textAt: async (index) => textAt(await file.session, index),
  };
}

/** Each request looks the session up again, since a file that is replaced gets a new one. */
function forwardToSession(file: FollowedFile): Remote<Pick<Session, SessionMethod>> {
  const forwarders = SESSION_METHODS.map((name) => {
    const forward = async (...args: unknown[]): Promise<unknown> => {
      const session = await file.session;
      const methods = session as Record<SessionMethod, (...args: never) => unknown>;
      return methods[name](...(args as never));
    };
    return [name, forward];
  });
  return Object.fromEntries(forwarders) as Remote<Pick<Session, SessionMethod>>;
}

function textAt(session: Session, index: number): string {
  const entry = session.entryAt(index);
  if (!entry) return '';
  if (entry.children === undefined) return entry.text;
  const root = { entry, list: ROOTS, position: 0, depth: 0, isLast: true, hasChildren: true };
  let text = '';
  for (const line of textTree(session.shownTrace, { root, valuesFirst: true })) {
    if (text.length > MAX_COPIED_LENGTH) return `${text}… (cut here)\n`;
    text += `${line}\n`;
  }
  return text;
}
