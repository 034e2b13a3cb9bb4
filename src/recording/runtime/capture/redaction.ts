import { execute, SafeMap } from '../builtins';
import { standsAlone } from '../drop-object-prototype';

/** A bare `token` is not here: parsers have many, and none is secret. */
const SECRET_NAMES = [
  ...['password', 'passwd', 'passphrase', 'secret', 'credential', 'authorization', 'cookie'],
  ...['apiKey', 'accessKey', 'privateKey', 'apiToken', 'accessToken', 'authToken'],
  ...['refreshToken', 'sessionToken'],
];

const MAX_REMEMBERED = 10_000;
const MAX_NAME_LENGTH = 200;

/** Knows the names whose values are not to be recorded, in any case and with any separators. */
export class Redaction {
  static {
    standsAlone(this);
  }

  private readonly pattern: RegExp | undefined;
  private readonly verdicts = new SafeMap<string, boolean>();

  constructor(setting: boolean | string[]) {
    const names = [...SECRET_NAMES, ...(Array.isArray(setting) ? setting : [])];
    const spellings = names.map(anySpelling).filter(Boolean);
    // The name must end a word: `secretKey` and `secrets` match, `secretary` does not.
    const endOfWord = '[sS]?(?!\\p{Ll})(?!(?<=\\p{Lu})\\p{Lu})';
    this.pattern = setting ? new RegExp(`(?:${spellings.join('|')})${endOfWord}`, 'u') : undefined;
  }

  hides(name: string): boolean {
    if (!this.pattern || name.length > MAX_NAME_LENGTH) return false;
    let verdict = this.verdicts.get(name);
    if (verdict === undefined) {
      if (this.verdicts.size >= MAX_REMEMBERED) this.verdicts.clear();
      this.verdicts.set(name, (verdict = execute(this.pattern, name) !== null));
    }
    return verdict;
  }
}

function anySpelling(name: string): string {
  const letters = name.match(/[\p{L}\p{N}]/gu) ?? [];
  return letters
    .map((letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)
    .join('[-_ .]?');
}
