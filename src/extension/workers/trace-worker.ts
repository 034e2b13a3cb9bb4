// Holds one open trace. Reading blocks, which the extension host must not.
import { workerData } from 'node:worker_threads';
import type { Session } from '../../reading/analysis/session';
import { textTree } from '../../reading/export/text-tree';
import type { Location } from '../../common/model/location';
import {
  SESSION_REQUESTS,
  type Address,
  type CompareRequest,
  type Place,
  type TraceRequests,
} from '../../common/model/protocol';
import { FollowedFile } from '../../reading/server/followed-file';
import { serve } from './serve';
import { sourceLookups, type SourceLookups } from '../../reading/server/source-lookups';

export interface TraceWorker extends TraceRequests, SourceLookups {
  placeAt(index: number): Place;
  locationAt(index: number): Location | undefined;
  addressAt(index: number): Address | undefined;
  /** The entry and what is under it. */
  textAt(index: number): string;
}

const MAX_COPIED = 4_000_000;

const file = new FollowedFile(workerData as string);

function textAt(session: Session, index: number): string {
  const entry = session.entryAt(index);
  if (!entry || entry.children === undefined) return entry?.text ?? '';
  const root = { entry, list: 0, position: 0, depth: 0, isLast: true, hasChildren: true };
  let text = '';
  for (const line of textTree(session.shown, { root, valuesFirst: true })) {
    if (text.length > MAX_COPIED) return `${text}… (cut here)\n`;
    text += `${line}\n`;
  }
  return text;
}

function forward<Name extends keyof Session & keyof TraceWorker>(name: Name): [Name, unknown] {
  return [
    name,
    async (...args: unknown[]) => {
      const session = await file.session;
      return Reflect.apply(session[name], session, args) as unknown;
    },
  ];
}

serve({
  ...Object.fromEntries(
    [...SESSION_REQUESTS, ...(['locationAt', 'addressAt', 'placeAt'] as const)].map(forward),
  ),
  ...sourceLookups(file),
  status: () => file.status(),
  compare: (request: CompareRequest | null) => file.compare(request),
  textAt: async (index: number) => textAt(await file.session, index),
});
