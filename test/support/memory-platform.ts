// The entry of a runtime whose platform uses nothing but the language, and keeps entries in memory.
// It is for synchronous programs without proxies, which is all that the language alone can support.
import { Ending, StoredRole, Tag } from '../../src/common/format/codes';
import { DEFAULT_SETTINGS } from '../../src/common/settings/settings';
import { installPlatform } from '../../src/recording/runtime/seam/platform';

// With these four, the bundle holds every module of the core.
export * from '../../src/recording/runtime/api';
export { recordUncaught } from '../../src/recording/runtime/output/uncaught';
export { programEnded } from '../../src/recording/runtime/program-end';
export { file } from '../../src/recording/runtime/traced-file';

/** An entry's id is its index in `entries`, plus 1. */
export const trace = { files: [], entries: [], exitCode: undefined };

class MemorySink {
  isAccepting = true;
  siteNames = new Map();

  readClock() {}

  addFile({ path, firstSiteId, sitesJson }) {
    trace.files.push(path);
    JSON.parse(sitesJson).forEach(({ name }, i) => this.siteNames.set(firstSiteId + i, name));
  }

  addValue({ words, length }) {
    this.tape = [...new Uint16Array(words.buffer, 0, length)];
  }

  addEntry(role, tag, site, parent, payload) {
    const entry = { role: StoredRole[role], name: this.siteNames.get(site), parent };
    if (tag === Tag.Double) entry.number = payload;
    if (tag === Tag.Node) entry.tape = this.tape;
    trace.entries.push(entry);
  }

  endScope(ending, scope) {
    trace.entries[scope - 1].ending = Ending[ending];
  }

  recordExit(exitCode) {
    trace.exitCode = exitCode;
  }
}

const host = {
  mainDestination: () => ({
    settings: DEFAULT_SETTINGS,
    openSink: () => new MemorySink(),
    storedPath: (path) => host.baseName(path),
    noteReached() {},
  }),
  watchProgramEnd() {},
  baseName: (path) => path.split(/[\\/]/).at(-1),
  textCopierFor: (units) => (text, at) => {
    for (let i = 0; i < text.length; i++) units[at + i] = text.charCodeAt(i);
  },
};

const asyncContext = { followAsyncWork() {} };

const hasTag =
  (...tags) =>
  (value) =>
    tags.some((tag) => Object.prototype.toString.call(value) === `[object ${tag}]`);

const objectKinds = {
  isProxy: () => false,
  isPromise: hasTag('Promise'),
  isMap: hasTag('Map'),
  isSet: hasTag('Set'),
  isWeakMap: hasTag('WeakMap'),
  isWeakSet: hasTag('WeakSet'),
  isDate: hasTag('Date'),
  isRegExp: hasTag('RegExp'),
  isNativeError: hasTag('Error'),
  isGeneratorObject: hasTag('Generator'),
  isTypedArray: ArrayBuffer.isView,
  isArrayBuffer: hasTag('ArrayBuffer'),
  isBoxedPrimitive: hasTag('Number', 'String', 'Boolean', 'BigInt', 'Symbol'),
  hostObjectText: () => undefined,
  hostErrorText: () => undefined,
};

installPlatform({ host, asyncContext, objectKinds });
