// Answers the editor's questions about one trace, whether or not an explorer has it open.
import { setTimeout as delay } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import type { Digest, Direction, FunctionCalls } from '../../reading/analysis/source/digest';
import type { RecordedValues, ShownCall, SourceFile } from '../../reading/analysis/source/digest';
import { locator } from '../../common/files/edit-map';
import type { Location, Point } from '../../common/model/location';
import type { Address, Remote, Status } from '../../common/model/protocol';
import type { SiteRecord } from '../../common/model/site';
import { FollowedFile } from '../../reading/server/followed-file';
import { serve } from './serve';
import { sourceLookups, type SourceLookups } from '../../reading/server/source-lookups';

/** A recorded path, and the present text of the file that it leads to. */
export interface Present {
  path: string;
  text: string;
}

export interface DigestWorker extends SourceLookups {
  status(): Status;
  paths(): string[];
  functions(present: Present): FunctionCalls[];
  values(present: Present, name: string, point: Point): RecordedValues | undefined;
  callLocation(address: Address): Location | undefined;
  call(present: Present, address: Address, sites: SiteRecord[]): ShownCall | undefined;
  step(direction: Direction, from?: Address, cursor?: [Present, Point]): Address | undefined;
}

/** A small trace is read whole before the first answer. A large one answers from what has been read. */
const FIRST_SCAN_MS = 1000;

const file = new FollowedFile(workerData as string);
let last: { digest: Digest; present: Present; source: SourceFile } | undefined;

async function sourceOf(present: Present): Promise<SourceFile> {
  const { trace, digest } = await file.session;
  const { path, text } = present;
  if (last?.digest !== digest || last.present.path !== path || last.present.text !== text) {
    last = { digest, present, source: { path, locate: locator(trace.source(path)?.text, text) } };
  }
  return last.source;
}

const digest = async (): Promise<Digest> => (await file.session).digest;
let firstScan: Promise<void> | undefined;

async function scanned(): Promise<Digest> {
  await (firstScan ??= awaitFirstScan());
  return digest();
}

async function awaitFirstScan(): Promise<void> {
  const current = await digest();
  current.paths();
  const deadline = Date.now() + FIRST_SCAN_MS;
  while (current.scan?.state === 'running' && Date.now() < deadline) await delay(10);
}

const requests: Remote<DigestWorker> = {
  ...sourceLookups(file),
  status: () => file.status(),
  paths: async () => (await scanned()).paths(),
  functions: async (present) => (await scanned()).functions(await sourceOf(present)),
  values: async (present, name, point) =>
    (await scanned()).values(await sourceOf(present), name, point),
  callLocation: async (address) => (await digest()).callLocation(address),
  call: async (present, address, sites) =>
    (await digest()).call(await sourceOf(present), address, sites),
  async step(direction, from, cursor) {
    const scope = (await scanned()).step(
      direction,
      from,
      cursor && [await sourceOf(cursor[0]), cursor[1]],
    );
    return scope ? { scope, positions: [] } : undefined;
  },
};
serve(requests);
