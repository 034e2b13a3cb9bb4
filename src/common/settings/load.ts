import { realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { foldersUpFrom, isFile } from '../files/folders';
import { readTextFile } from '../files/text-file';
import { InputError } from '../model/input-error';
import { LINE_END } from '../model/text';
import { checkSettings, FIELDS } from './schema';
import { CONFIG_FILE, DEFAULT_SETTINGS, type Settings } from './settings';
import { withWindowsPaths } from './windows-paths';

/** Settings that are lists have no variable. */
const ENVIRONMENT_KEYS = Object.keys(FIELDS).filter((key) => !/^(include|exclude|auto)$/.test(key));

export function flagFor(key: string): string {
  return '--' + key.replace(/[A-Z]/g, (letter) => '-' + letter.toLowerCase());
}

export function variableFor(key: string): string {
  return 'TYPETRACE_' + key.replace(/[A-Z]/g, '_$&').toUpperCase();
}

/** The value that a flag's or a variable's text stands for. */
export function fromText(key: string, text: string): unknown {
  if (key === 'autoWords' || key === 'tsconfig') return text;
  if (key === 'redact') return { true: true, 1: true, false: false, 0: false }[text] ?? text;
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** `overrides` win over the environment, and that over the nearest config file from `folder` up. */
export function loadSettings(
  folder: string,
  overrides: Partial<Settings> = {},
  environment: NodeJS.ProcessEnv = process.env,
): Settings {
  const file = findConfig(folder);
  const variables = ENVIRONMENT_KEYS.map((key) => {
    const text = environment[variableFor(key)]?.trim();
    return [key, text ? fromText(key, text) : undefined] as const;
  });
  const settings = {
    ...DEFAULT_SETTINGS,
    ...(file && withTsconfigFrom(dirname(file), readConfig(file))),
    ...withTsconfigFrom(folder, checkSettings(Object.fromEntries(variables), variableFor)),
    ...withTsconfigFrom(folder, overrides),
    autoRoot: file && !overrides.auto ? dirname(file) : folder,
  };
  return withWindowsPaths(settings, folder);
}

/** Makes the path absolute, since a run's processes may start in other folders. */
function withTsconfigFrom(folder: string, settings: Partial<Settings>): Partial<Settings> {
  if (settings.tsconfig === undefined) return settings;
  const given = resolve(folder, settings.tsconfig);
  const path = [given, join(given, 'tsconfig.json')].find(isFile);
  // Node names the files that it loads by their real paths.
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
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    throw new InputError(`${file}:${line} is not valid JSON: ${cause.toLowerCase()}.`);
  }
  if (typeof values !== 'object' || Array.isArray(values)) {
    throw new InputError(`${file} must hold a JSON object.`);
  }
  return checkSettings({ ...values }, (key) => `"${key}" in ${file}`);
}
