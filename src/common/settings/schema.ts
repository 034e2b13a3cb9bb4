// The rules for each setting. The message of each rule completes the sentence "... must be".
import bytes from 'bytes';
import * as v from 'valibot';
import { InputError } from '../model/input-error';
import { MAX_LEVEL } from '../model/site';
import { parseWords } from './marker-words';
import type { Settings } from './settings';

const MIN_FILE_BYTES = 64 * 1024;

function wholeNumber(min: number, max: number, description: string): v.GenericSchema<number> {
  const rule = `a whole number from ${min} to ${max}`;
  const checks = v.pipe(v.number(rule), v.integer(rule), v.minValue(min, rule));
  return v.pipe(checks, v.maxValue(max, rule), v.description(description));
}

function listOf(item: v.GenericSchema<string>, description: string): v.GenericSchema<string[]> {
  return v.pipe(v.array(item, 'a list of strings'), v.description(description));
}

export function isRegExp(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const text = v.pipe(v.string('a string'), v.nonEmpty('a string that is not empty'));
const pattern = v.pipe(text, v.check(isRegExp, 'a regular expression'));
const SIZE_RULE = 'a size of at least 64KB, such as "500MB"';
const size = v.union(
  [v.number(), v.pipe(v.string(), v.regex(/^\d+(\.\d+)? ?([kKmMgGtT]?[bB])?$/, SIZE_RULE))],
  SIZE_RULE,
);

/** Each setting's rule and description. The JSON schema and the flags' help are made from these. */
export const SETTING_SCHEMAS = {
  level: wholeNumber(0, MAX_LEVEL, 'Record entries up to this level.'),
  compileLevel: wholeNumber(0, MAX_LEVEL, 'Instrument up to this level; 0 leaves no trace code.'),
  include: listOf(pattern, 'Record only where "file/name" matches this regular expression.'),
  exclude: listOf(pattern, 'Record nothing where "file/name" matches this regular expression.'),
  auto: listOf(text, 'Trace the files that match this glob, though they have no marker.'),
  autoWords: v.pipe(
    v.string('a string'),
    v.check(
      (words) => parseWords(words).problems.length === 0,
      ({ input }) => `marker words (${parseWords(input).problems[0]?.message})`,
    ),
    v.description('The marker words for "auto" files.'),
  ),
  tsconfig: v.pipe(
    text,
    v.description('Compile under this tsconfig, not the nearest one that includes the file.'),
  ),
  keepLast: wholeNumber(1, 1e9, 'Show only the last so many children of each scope.'),
  maxFileSize: v.pipe(
    size,
    v.description('Stop recording when a trace reaches this size, such as "500MB".'),
    v.transform((value) => bytes.parse(value) ?? 0),
    v.minValue(MIN_FILE_BYTES, SIZE_RULE),
  ),
  keepRuns: wholeNumber(0, 1e6, 'Keep this many runs in .typetrace; 0 keeps all.'),
  maxValueDepth: wholeNumber(0, 100, 'Record values to this many levels of nesting.'),
  maxValueWidth: wholeNumber(0, 1e6, 'Record this many items of each array, object, map and set.'),
  maxStringLength: wholeNumber(0, 1e7, 'Record this many characters of each string.'),
  valueBudget: wholeNumber(
    0,
    1e12,
    'Cut the large values of a site that has recorded this many items; 0 never cuts.',
  ),
  console: v.pipe(
    v.boolean('true or false'),
    v.description('Record what the console prints, and uncaught errors.'),
  ),
  redact: v.pipe(
    v.union([v.boolean(), v.array(text)], 'true, false or a list of names'),
    v.description('Hide the values of secret-looking names. A list adds names to the defaults.'),
  ),
};

export const CONFIG_SCHEMA = v.partial(v.strictObject({ $schema: v.string(), ...SETTING_SCHEMAS }));

/**
 * Checks the values from one source, such as the flags, and throws an `InputError` for a bad one.
 * `nameInSource` gives the name by which that source knows a key, for the error's message.
 */
export function checkSettings(
  values: Record<string, unknown>,
  nameInSource: (key: string) => string,
): Partial<Settings> {
  const checked: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(values)) {
    if (value === undefined || key === '$schema') continue;
    if (!Object.hasOwn(SETTING_SCHEMAS, key)) {
      const known = Object.keys(SETTING_SCHEMAS).join(', ');
      throw new InputError(`${nameInSource(key)} is not a setting. The settings are: ${known}.`);
    }
    const result = v.safeParse(SETTING_SCHEMAS[key as keyof typeof SETTING_SCHEMAS], value);
    if (!result.success) {
      const rule = result.issues[0].message;
      throw new InputError(`${nameInSource(key)} must be ${rule}, not ${JSON.stringify(value)}.`);
    }
    checked[key] = result.output;
  }
  return checked;
}
