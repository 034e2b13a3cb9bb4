// Answers an editor's questions about a source file from one trace: how often a function was
// called, or which values a name had. It works whether or not an explorer has the trace open.
import { setTimeout as delay } from 'node:timers/promises';
import { locator } from '../../common/files/edit-map';
import type { Address } from '../../common/model/address';
import type { Location, Point } from '../../common/model/location';
import type { Remote, Status } from '../../common/model/protocol';
import type { SiteRecord } from '../../common/model/site';
import type {
  Digest,
  Direction,
  FunctionCalls,
  RecordedValues,
  ShownCall,
  SourceFile,
} from '../analysis/source/digest';
import { FollowedFile } from './followed-file';
import { sourceLookups, type SourceLookups } from './source-lookups';

/** A source file that is open in the editor. */
export interface OpenSource {
  /** The path as the trace has it. */
  path: string;
  /** The text as it is now, which may have been edited since the run. */
  text: string;
}

/** See `Digest` for what each request means. */
export interface DigestServer extends SourceLookups {
  status(): Status;
  paths(): string[];
  functions(source: OpenSource): FunctionCalls[];
  values(source: OpenSource, name: string, point: Point): RecordedValues | undefined;
  callLocation(address: Address): Location | undefined;
  call(source: OpenSource, address: Address, sites: SiteRecord[]): ShownCall | undefined;
  step(direction: Direction, from?: Address, cursor?: [OpenSource, Point]): Address | undefined;
}

/**
 * The first answer waits this long for the trace to be read. Later ones use what has been read by
 * then.
 */
const FIRST_SCAN_MS = 1000;
const POLL_MS = 10;

export function createDigestServer(tracePath: string): Remote<DigestServer> {
  const file = new FollowedFile(tracePath);
  const digest = async (): Promise<Digest> => (await file.session).digest;

  let firstScan: Promise<void> | undefined;
  async function scannedDigest(): Promise<Digest> {
    firstScan ??= digest().then(waitForFirstScan);
    await firstScan;
    return digest();
  }

  // Mapping through a file's edits needs a diff, so the mapping for the last text is kept.
  let last: { digest: Digest; source: OpenSource; mapped: SourceFile } | undefined;
  async function mapped(source: OpenSource): Promise<SourceFile> {
    const { trace, digest } = await file.session;
    const { path, text } = source;
    if (last?.digest !== digest || last.source.path !== path || last.source.text !== text) {
      const locate = locator(trace.source(path)?.text, text);
      last = { digest, source, mapped: { path, locate } };
    }
    return last.mapped;
  }

  return {
    ...sourceLookups(file),
    status: () => file.status(),
    paths: async () => (await scannedDigest()).paths(),
    functions: async (source) => (await scannedDigest()).functions(await mapped(source)),
    values: async (source, name, point) =>
      (await scannedDigest()).values(await mapped(source), name, point),
    callLocation: async (address) => (await digest()).callLocation(address),
    call: async (source, address, sites) =>
      (await digest()).call(await mapped(source), address, sites),
    async step(direction, from, cursor) {
      const scanned = await scannedDigest();
      const scope = scanned.step(direction, from, cursor && [await mapped(cursor[0]), cursor[1]]);
      return scope ? { scope, positions: [] } : undefined;
    },
  };
}

async function waitForFirstScan(digest: Digest): Promise<void> {
  // The first question starts the scan.
  digest.paths();
  const deadline = Date.now() + FIRST_SCAN_MS;
  while (digest.scan?.state === 'running' && Date.now() < deadline) await delay(POLL_MS);
}
