import { execRegExp, SafeMap, slice } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';

/** A bare `token` is not here: parsers have many tokens, and none is secret. */
const SECRET_NAMES = [
  'password',
  'passwd',
  'passphrase',
  'secret',
  'credential',
  'authorization',
  'cookie',
  'apiKey',
  'accessKey',
  'privateKey',
  'apiToken',
  'accessToken',
  'authToken',
  'refreshToken',
  'sessionToken',
];

/**
 * A secret's name, or its plural, must end a word: `secretKey` matches, and `secretary` does not.
 */
const END_OF_WORD = '[sS]?(?!\\p{Ll})(?!(?<=\\p{Lu})\\p{Lu})';

const MAX_CACHED_NAMES = 10_000;
/** A longer key is data rather than a name. */
const MAX_NAME_LENGTH = 200;

/** Knows the names whose values must not be recorded, in any case and with any separators. */
export class Redaction {
  static {
    dropObjectPrototype(this);
  }

  private readonly pattern: RegExp | undefined;
  private readonly cache = new SafeMap<string, boolean>();

  /** `setting` is the setting `redact`: off, on, or on with more names. */
  constructor(setting: boolean | string[]) {
    const names = [...SECRET_NAMES, ...(Array.isArray(setting) ? setting : [])];
    const anyName = names.map(patternForAnySpelling).filter(Boolean).join('|');
    this.pattern = setting ? new RegExp(`(?:${anyName})${END_OF_WORD}`, 'u') : undefined;
  }

  /** The redaction for the marker option `nan`, which must go on checking the same values. */
  forNanCheck(): Redaction {
    return this;
  }

  /** A boolean or a missing value is never redacted: it reveals no secret, and helps to debug. */
  hidesValue(name: string, value: unknown): boolean {
    return value !== undefined && value !== null && typeof value !== 'boolean' && this.hides(name);
  }

  /** The name that a list gives its element at `index`, as `["Cookie", "a=1"]` does. */
  nameOfElement(_list: object, _index: number, _element: unknown): string | undefined {
    return undefined;
  }

  /** The name that a property's value has: its key, unless as in `{ name: "pwd", value: "x" }`. */
  nameOfProperty(_object: object, key: PropertyKey): PropertyKey {
    return key;
  }

  /** The first `length` code units of `text`, with any secrets in them hidden. */
  scrub(text: string, length: number): string {
    return text.length > length ? slice(text, 0, length) : text;
  }

  /** Whether some value of this name could be a secret. */
  hides(name: string): boolean {
    if (!this.pattern || name.length > MAX_NAME_LENGTH) return false;
    let isSecret = this.cache.get(name);
    if (isSecret === undefined) {
      if (this.cache.size >= MAX_CACHED_NAMES) this.cache.clear();
      isSecret = execRegExp(this.pattern, name) !== null;
      this.cache.set(name, isSecret);
    }
    return isSecret;
  }
}

/** For `apiKey`, the pattern also matches `API_KEY` and `api-key`. */
function patternForAnySpelling(name: string): string {
  const letters = name.match(/[\p{L}\p{N}]/gu) ?? [];
  return letters
    .map((letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)
    .join('[-_ .]?');
}
