import { MAX_LEVEL } from '../model/site';

/** What is recorded. The same keys serve the config file, the flags and `createTracer`. */
export interface RecordingSettings {
  /** Entries above this level are not recorded. */
  level: number;
  /** Regular expressions to try on `file/name`. If there are any, only what matches is recorded. */
  include: string[];
  exclude: string[];
  /** Show only the last so many children of each scope. */
  keepLast?: number;
  /** In bytes. */
  maxFileSize?: number;
  /** How many runs to keep in `.typetrace`. 0 keeps them all. */
  keepRuns: number;
  maxValueDepth: number;
  maxValueWidth: number;
  maxStringLength: number;
  /** How many items a site may capture before its large values are cut. 0 is no limit. */
  valueBudget: number;
  /** Whether to record what `console` prints, and uncaught errors. */
  console: boolean;
  /** A list adds to the names that are redacted by default. */
  redact: boolean | string[];
}

/** What is instrumented. */
export interface CompileSettings {
  compileLevel: number;
  /** Globs of the files to trace though they have no marker, relative to `autoRoot`. */
  auto: string[];
  autoRoot: string;
  /** The marker words for files that `auto` matches. */
  autoWords?: string;
  /** The absolute path of the tsconfig to compile under, in place of the nearest one. */
  tsconfig?: string;
}

export type Settings = RecordingSettings & CompileSettings;

export const DEFAULT_SETTINGS: Settings = {
  level: MAX_LEVEL,
  include: [],
  exclude: [],
  keepRuns: 20,
  maxValueDepth: 6,
  maxValueWidth: 100,
  maxStringLength: 10_000,
  valueBudget: 20_000,
  console: true,
  redact: true,
  compileLevel: MAX_LEVEL,
  auto: [],
  autoRoot: '',
};

/** Bounds that a user has set always hold, so with them no budget may cut a value further. */
export function withBoundsKept<Given extends Partial<RecordingSettings>>(given: Given): Given {
  const hasBounds = given.maxValueDepth !== undefined || given.maxValueWidth !== undefined;
  return hasBounds ? { ...given, valueBudget: 0 } : given;
}

export const CONFIG_FILE = 'typetrace.config.json';
