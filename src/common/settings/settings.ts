import { MAX_LEVEL } from '../model/site';

/** What is recorded. The same keys serve the config file, the flags and `createTracer`. */
export interface RecordingSettings {
  /** Entries above this level are not recorded. */
  level: number;
  /** Regular expressions, tried on `file/name`. With any given, only matches are recorded. */
  include: string[];
  exclude: string[];
  /** Show only this many of each scope's children, the last. */
  keepLast?: number;
  /** In bytes. */
  maxFileSize?: number;
  /** 0 keeps all. */
  keepRuns: number;
  maxValueDepth: number;
  maxValueWidth: number;
  maxStringLength: number;
  /** A list adds to the names that are redacted by default. */
  redact: boolean | string[];
}

/** What is instrumented. */
export interface CompileSettings {
  compileLevel: number;
  /** Globs, relative to `autoRoot`. */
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
  redact: true,
  compileLevel: MAX_LEVEL,
  auto: [],
  autoRoot: '',
};

export const CONFIG_FILE = 'typetrace.config.json';
