// Answers an editor's questions about a source file from one trace: how often a function was
// called, or which values a name had. It works whether or not an explorer has the trace open.
import { setTimeout as delay } from 'node:timers/promises';
import { createLocator } from '../../common/files/edit-map';
import type { Address } from '../../common/model/address';
import type { Location, Point } from '../../common/model/location';
import type { Remote, Status } from '../../common/model/protocol';
import type { SiteRecord } from '../../common/model/site';
import type {
  SourceIndex,
  StepDirection,
  FunctionCalls,
  RecordedValues,
  ShownCall,
  SourceFile,
} from '../analysis/source/source-index';
import { FollowedFile } from './followed-file';
import { sourceLookups, type SourceLookups } from './source-lookups';

/** A source file that is open in the editor. */
export interface OpenSource {
  /** The path as the trace has it. */
  path: string;
  /** The text as it is now, which may have been edited since the run. */
  text: string;
}

/** See `SourceIndex` for what each request means. */
export interface SourceIndexServer extends SourceLookups {
  status(): Status;
  paths(): string[];
  functions(source: OpenSource): FunctionCalls[];
  values(source: OpenSource, name: string, point: Point): RecordedValues | undefined;
  callLocation(address: Address): Location | undefined;
  call(source: OpenSource, address: Address, sites: SiteRecord[]): ShownCall | undefined;
  step(direction: StepDirection, from?: Address, cursor?: [OpenSource, Point]): Address | undefined;
}

/**
 * The first answer waits this long for the trace to be read. Later ones use what has been read by
 * then.
 */
const FIRST_SCAN_MS = 1000;
const POLL_MS = 10;

export function createSourceIndexServer(tracePath: string): Remote<SourceIndexServer> {
  const file = new FollowedFile(tracePath);
  const sourceIndex = async (): Promise<SourceIndex> => (await file.session).sourceIndex;

  let firstScan: Promise<void> | undefined;
  async function scannedSourceIndex(): Promise<SourceIndex> {
    firstScan ??= sourceIndex().then(waitForFirstScan);
    await firstScan;
    return sourceIndex();
  }

  // Mapping through a file's edits needs a diff, so the mapping for the last text is kept.
  let last: { sourceIndex: SourceIndex; source: OpenSource; mapped: SourceFile } | undefined;
  async function mapped(source: OpenSource): Promise<SourceFile> {
    const { trace, sourceIndex } = await file.session;
    const { path, text } = source;
    if (
      last?.sourceIndex !== sourceIndex ||
      last.source.path !== path ||
      last.source.text !== text
    ) {
      const locate = createLocator(trace.source(path)?.text, text);
      last = { sourceIndex, source, mapped: { path, locate } };
    }
    return last.mapped;
  }

  return {
    ...sourceLookups(file),
    status: () => file.status(),
    paths: async () => (await scannedSourceIndex()).paths(),
    functions: async (source) => (await scannedSourceIndex()).functions(await mapped(source)),
    values: async (source, name, point) =>
      (await scannedSourceIndex()).values(await mapped(source), name, point),
    callLocation: async (address) => (await sourceIndex()).callLocation(address),
    call: async (source, address, sites) =>
      (await sourceIndex()).call(await mapped(source), address, sites),
    async step(direction, from, cursor) {
      const scanned = await scannedSourceIndex();
      const scope = scanned.step(direction, from, cursor && [await mapped(cursor[0]), cursor[1]]);
      return scope ? { scope, positions: [] } : undefined;
    },
  };
}

async function waitForFirstScan(sourceIndex: SourceIndex): Promise<void> {
  // The first question starts the scan.
  sourceIndex.paths();
  const deadline = Date.now() + FIRST_SCAN_MS;
  while (sourceIndex.scan?.state === 'running' && Date.now() < deadline) await delay(POLL_MS);
}
