// Collects the settings from the config file, the environment and the flags.
import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { foldersUpFrom, isFile } from '../files/folders';
import { readTextFile } from '../files/text-file';
import { InputError } from '../model/input-error';
import { LINE_END } from '../model/text';
import { checkSettings, SETTING_SCHEMAS } from './schema';
import { CONFIG_FILE, DEFAULT_SETTINGS, withBoundsKept, type Settings } from './settings';
import { withWindowsPaths } from './windows-paths';

/** The settings that are lists have no environment variable. */
const LIST_KEYS = ['include', 'exclude', 'auto'];
const ENVIRONMENT_KEYS = Object.keys(SETTING_SCHEMAS).filter((key) => !LIST_KEYS.includes(key));

/** `maxFileSize` becomes `--max-file-size`. */
export function flagFor(key: string): string {
  return '--' + key.replace(/[A-Z]/g, (letter) => '-' + letter.toLowerCase());
}

/** `maxFileSize` becomes `TYPETRACE_MAX_FILE_SIZE`. */
export function variableFor(key: string): string {
  return 'TYPETRACE_' + key.replace(/[A-Z]/g, '_$&').toUpperCase();
}

/** Converts the text of a flag or a variable. Text that does not convert is left for the schema. */
export function fromText(key: string, text: string): unknown {
  if (key === 'autoWords' || key === 'tsconfig') return text;
  if (key === 'redact' || key === 'console')
    return { true: true, 1: true, false: false, 0: false }[text] ?? text;
  return /^\d+$/.test(text) ? Number(text) : text;
}

/**
 * Each of these wins over the next: `overrides`, the environment, the nearest config file in or
 * above `folder`, and the defaults.
 */
export function loadSettings(
  folder: string,
  overrides: Partial<Settings> = {},
  environment: NodeJS.ProcessEnv = process.env,
): Settings {
  const configFile = findConfig(folder);
  const given = {
    ...(configFile && withAbsoluteTsconfig(readConfig(configFile), dirname(configFile))),
    ...withAbsoluteTsconfig(readEnvironment(environment), folder),
    ...withAbsoluteTsconfig(overrides, folder),
  };
  const settings = {
    ...DEFAULT_SETTINGS,
    ...withBoundsKept(given),
    // The globs of `auto` are relative to the place where they were given.
    autoRoot: configFile && !overrides.auto ? dirname(configFile) : folder,
  };
  return withWindowsPaths(settings, folder);
}

function readEnvironment(environment: NodeJS.ProcessEnv): Partial<Settings> {
  const values: Record<string, unknown> = {};
  for (const key of ENVIRONMENT_KEYS) {
    const text = environment[variableFor(key)]?.trim();
    if (text) values[key] = fromText(key, text);
  }
  return checkSettings(values, variableFor);
}

/** The path must be absolute, because a run's processes may start in other folders. */
function withAbsoluteTsconfig(settings: Partial<Settings>, folder: string): Partial<Settings> {
  if (settings.tsconfig === undefined) return settings;
  const given = resolve(folder, settings.tsconfig);
  const path = [given, join(given, 'tsconfig.json')].find(isFile);
  // The config's globs are matched against real paths, since Node resolves links in what it loads.
  return { ...settings, tsconfig: path ? realpathSync(path) : given };
}

function findConfig(folder: string): string | undefined {
  return [...foldersUpFrom(folder)].map((above) => join(above, CONFIG_FILE)).find(isFile);
}

function readConfig(file: string): Partial<Settings> {
  const text = readTextFile(file);
  const errors: ParseError[] = [];
  const options = { allowTrailingComma: true, allowEmptyContent: true };
  const values: unknown = parse(text.replace(/\r(?!\n)/g, '\n'), errors, options) ?? {};
  const [error] = errors;
  if (error) {
    const line = text.slice(0, error.offset).split(LINE_END).length;
    // The code is a name such as `CommaExpected`.
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    throw new InputError(`${file}:${line} is not valid JSON: ${cause.toLowerCase()}.`);
  }
  if (typeof values !== 'object' || Array.isArray(values)) {
    throw new InputError(`${file} must hold a JSON object.`);
  }
  return checkSettings({ ...values }, (key) => `"${key}" in ${file}`);
}
