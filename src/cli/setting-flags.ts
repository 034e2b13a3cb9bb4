// Offers the settings as flags: `maxFileSize` becomes `--max-file-size`.
import { Option, type Command } from 'commander';
import { getDescription } from 'valibot';
import { readTextFile } from '../common/files/text-file';
import { flagFor, fromText, loadSettings } from '../common/settings/load';
import { checkSettings, SETTING_SCHEMAS } from '../common/settings/schema';
import type { Settings } from '../common/settings/settings';
import { filterFor } from '../common/settings/windows-paths';

export type SettingKey = keyof typeof SETTING_SCHEMAS;

export const ALL_SETTINGS = Object.keys(SETTING_SCHEMAS) as SettingKey[];

/** The settings that are lists. Each use of the flag adds an item. */
const LIST_SETTINGS: SettingKey[] = ['include', 'exclude', 'auto'];

/** What the help calls a flag's value, if that is not a number. */
const VALUE_NAMES: Partial<Record<SettingKey, string>> = {
  include: 'RE',
  exclude: 'RE',
  auto: 'GLOB',
  maxFileSize: 'SIZE',
  autoWords: 'WORDS',
  tsconfig: 'FILE',
};

/**
 * A filter may be a Windows path such as `src\(shop)\a.ts`, which must first be made a valid regex.
 */
function parseListItem(key: SettingKey, text: string): string {
  return key === 'include' || key === 'exclude' ? filterFor(text, process.cwd()) : text;
}

function optionFor(key: SettingKey): Option {
  if (key === 'redact') return new Option('--no-redact', 'Record passwords and the like too.');
  if (key === 'console')
    return new Option('--no-console', 'Do not record what the console prints.');
  const option = new Option(
    `${flagFor(key)} <${VALUE_NAMES[key] ?? 'N'}>`,
    getDescription(SETTING_SCHEMAS[key]),
  );
  if (!LIST_SETTINGS.includes(key)) return option.argParser((text) => fromText(key, text));
  return option.argParser((text, earlier: string[] = []) => [...earlier, parseListItem(key, text)]);
}

export function addSettingFlags(command: Command, keys: SettingKey[]): Command {
  for (const key of keys) command.addOption(optionFor(key));
  return command;
}

/** The settings for the current folder, with the flags that were given laid over them. */
export function settingsFrom(command: Command): Settings {
  const given = ALL_SETTINGS.filter((key) => command.getOptionValueSource(key) === 'cli');
  const flags = Object.fromEntries(
    given.map((key) => [key, command.getOptionValue(key) as unknown]),
  );
  const settings = loadSettings(process.cwd(), checkSettings(flags, flagFor));
  // This throws if the tsconfig cannot be read, which is clearer now than from inside the program.
  if (settings.tsconfig !== undefined) readTextFile(settings.tsconfig);
  return settings;
}
