import { codeAt, fromCharCode } from '../../../common/secrets/characters';
import { isSecretArgument } from '../../../common/secrets/command-line';
import { isWorkingFolder } from '../../../common/secrets/credential-text';
import { scrubText } from '../../../common/secrets/scrub';
import {
  MAX_NAME_LENGTH,
  Secrecy,
  secrecyOfLabel,
  secrecyOfName,
  secretWords,
} from '../../../common/secrets/secret-names';
import { containsWord, type WordList } from '../../../common/secrets/words';
import { indexOf, SafeMap, slice, typedArrayLength } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import { dataElementAt, ownValue } from '../properties';
import { isBytes, isCredential } from './credential-value';

const MAX_CACHED_NAMES = 10_000;
/** A template has the names of all its parts, with commas between. */
const MAX_NAME_LIST_LENGTH = 10 * MAX_NAME_LENGTH;
const LABEL_SLOTS = 256;
const MAX_NAME_BYTES = 64;
const NO_NAMES: readonly string[] = [];
const { setPrototypeOf } = Object;

/** The keys of the two halves of `{ name: "password", value: "x" }`. */
const NAME_KEYS = ['name', 'key', 'Name', 'Key', 'field', 'header'];
const isValueKey = (key: PropertyKey): boolean => key === 'value' || key === 'Value';

/** Decides which values, and which parts of strings, must not be recorded. */
export class Redaction {
  static {
    dropObjectPrototype(this);
  }

  /** It is missing if redaction is off. */
  private readonly words: WordList | undefined;
  /** The same, unless this is for the NaN check, which goes by the words in a name alone. */
  private readonly wordsInData: WordList | undefined;
  private readonly cache = new SafeMap<string, Secrecy>();
  /** Recent labels that are no secret's. Most are data that never recurs, and would flood `cache`. */
  private readonly plainLabels = setPrototypeOf([], null) as Record<number, string>;

  /** `setting` is the setting `redact`: off, on, or on with more names. */
  constructor(
    private readonly setting: boolean | string[],
    isNanCheck = false,
  ) {
    this.words = setting ? secretWords(setting) : undefined;
    this.wordsInData = isNanCheck ? undefined : this.words;
  }

  /**
   * The redaction for the marker option `nan`, which does not look inside a hidden value. Programs
   * rely on where it throws, so it must not hide more as the rules for traces grow.
   */
  forNanCheck(): Redaction {
    return new Redaction(this.setting, true);
  }

  /**
   * `name` may be several names with commas between. A boolean or a missing value is never
   * redacted: it reveals no secret, and helps to debug.
   */
  hidesValue(name: string, value: unknown): boolean {
    if (value === undefined || value === null || typeof value === 'boolean') return false;
    const secrecy = this.secrecyOf(name);
    if (secrecy === Secrecy.None) return false;
    if (secrecy === Secrecy.Possible) return isCredential(name, value);
    return typeof value !== 'string' || !isWorkingFolder(name, name.length, value, 0);
  }

  /** Whether any value of this name is hidden, whatever it looks like. */
  hides(name: string): boolean {
    return this.secrecyOf(name) === Secrecy.Certain;
  }

  /**
   * Of the names of one value, the one that hides the most, if any can hide something. `label` is
   * data that may be a name, such as the first half of a pair.
   */
  mostSecretOf(name: string, otherNames = NO_NAMES, label?: unknown): string | undefined {
    const words = this.wordsInData;
    const isLabel = typeof label === 'string' && words && this.isSecretLabel(label, words);
    let best = isLabel && this.secrecyOf(label) > this.secrecyOf(name) ? label : name;
    for (let i = 0; i < otherNames.length; i++) {
      if (this.secrecyOf(otherNames[i]!) > this.secrecyOf(best)) best = otherNames[i]!;
    }
    return this.secrecyOf(best) === Secrecy.None ? undefined : best;
  }

  /**
   * The secret name that a list gives its element at `index`, as do `["Cookie", "a=1"]`, a longer
   * list of such names and values, and `["login", "--password", "x"]`.
   */
  nameOfElement(list: object, index: number, element: unknown): string | undefined {
    const words = this.wordsInData;
    if (!words || index === 0 || (typeof element === 'number' && index > 1)) return undefined;
    const isString = typeof element === 'string';
    if (!isString && index % 2 === 0) return undefined;
    const name = asName(dataElementAt(list, index - 1));
    if (!name) return undefined;
    if (name[0] === '-') {
      return isString && isSecretArgument(name, element, words) ? 'secret' : undefined;
    }
    if (index % 2 === 0 || !this.isSecretLabel(name, words)) return undefined;
    return (ownValue(list, 'length') as number) % 2 === 0 ? name : undefined;
  }

  /** The name that a property's value has: its key, unless as in `{ name: "pwd", value: "x" }`. */
  nameOfProperty(object: object, key: PropertyKey): PropertyKey {
    const words = this.wordsInData;
    if (!isValueKey(key) || !words || this.hides(key as string)) return key;
    for (let i = 0; i < NAME_KEYS.length; i++) {
      const name = ownValue(object, NAME_KEYS[i]!);
      if (typeof name === 'string' && this.isSecretLabel(name, words)) return name;
    }
    return key;
  }

  /** The first `length` code units of `text`, with any secrets in them hidden. */
  scrub(text: string, length: number): string {
    if (this.wordsInData) return scrubText(text, length, this.wordsInData);
    return text.length > length ? slice(text, 0, length) : text;
  }

  private isSecretLabel(label: string, words: WordList): boolean {
    const { length } = label;
    if (length > MAX_NAME_LENGTH) return false;
    const slot = (31 * codeAt(label, 0) + 7 * codeAt(label, length - 1) + length) % LABEL_SLOTS;
    if (this.plainLabels[slot] === label) return false;
    if (secrecyOfLabel(label, words) !== Secrecy.None) return true;
    this.plainLabels[slot] = label;
    return false;
  }

  private secrecyOf(name: string): Secrecy {
    const maxLength = this.wordsInData ? MAX_NAME_LIST_LENGTH : MAX_NAME_LENGTH;
    if (!this.words || name.length > maxLength) return Secrecy.None;
    let secrecy = this.cache.get(name);
    if (secrecy === undefined) {
      if (this.cache.size >= MAX_CACHED_NAMES) this.cache.clear();
      if (this.wordsInData) secrecy = secrecyOfNames(name, this.words);
      else secrecy = containsWord(name, this.words) ? Secrecy.Certain : Secrecy.None;
      this.cache.set(name, secrecy);
    }
    return secrecy;
  }
}

function secrecyOfNames(names: string, words: WordList): Secrecy {
  const comma = indexOf(names, ',');
  if (comma < 0) return secrecyOfName(names, words);
  const first = secrecyOfName(slice(names, 0, comma), words);
  const rest = secrecyOfNames(slice(names, comma + 1), words);
  return first > rest ? first : rest;
}

/** An HTTP parser may give the names of headers as buffers. */
function asName(element: unknown): string | undefined {
  if (typeof element === 'string') return element;
  if (!isBytes(element)) return undefined;
  const length = typedArrayLength(element);
  if (length > MAX_NAME_BYTES) return undefined;
  let name = '';
  for (let i = 0; i < length; i++) name += fromCharCode(element[i]!);
  return name;
}
