import { Option, type Command } from 'commander';
import { getDescription } from 'valibot';
import { readTextFile } from '../common/files/text-file';
import { flagFor, fromText, loadSettings } from '../common/settings/load';
import { checkSettings, FIELDS } from '../common/settings/schema';
import type { Settings } from '../common/settings/settings';
import { filterFor } from '../common/settings/windows-paths';

export type SettingKey = keyof typeof FIELDS;

export const ALL_SETTINGS = Object.keys(FIELDS) as SettingKey[];

const LISTS: Partial<Record<SettingKey, string>> = { include: 'RE', exclude: 'RE', auto: 'GLOB' };
const OPERANDS: Partial<Record<SettingKey, string>> = {
  maxFileSize: 'SIZE',
  autoWords: 'WORDS',
  tsconfig: 'FILE',
};

/** A path such as `src\(shop)\a.ts` is no regular expression, so it is made one before the check. */
function itemOf(key: SettingKey, text: string): string {
  return LISTS[key] === 'RE' ? filterFor(text, process.cwd()) : text;
}

function optionFor(key: SettingKey): Option {
  if (key === 'redact') return new Option('--no-redact', 'Record passwords and the like too.');
  const flag = `${flagFor(key)} <${LISTS[key] ?? OPERANDS[key] ?? 'N'}>`;
  return new Option(flag, getDescription(FIELDS[key])).argParser((text, earlier: unknown) =>
    LISTS[key]
      ? [...((earlier as string[] | undefined) ?? []), itemOf(key, text)]
      : fromText(key, text),
  );
}

export function addSettingFlags(command: Command, keys: SettingKey[]): Command {
  for (const key of keys) command.addOption(optionFor(key));
  return command;
}

export function settingsFrom(command: Command): Settings {
  const given = ALL_SETTINGS.filter((key) => command.getOptionValueSource(key) === 'cli');
  const flags = Object.fromEntries(
    given.map((key) => [key, command.getOptionValue(key) as unknown]),
  );
  const settings = loadSettings(process.cwd(), checkSettings(flags, flagFor));
  // A tsconfig that cannot be read is reported now, not from inside the program.
  if (settings.tsconfig !== undefined) readTextFile(settings.tsconfig);
  return settings;
}
