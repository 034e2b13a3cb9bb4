// Reads a proxy's target and a promise's state, which the language keeps to itself.
//
// Of Node's public functions, only `util.inspect` reaches them, and it returns text. But it calls
// the option `stylize` as a method of its working state, and it asks that state's list `seen`
// whether it has met an object before it looks at that object. So our `stylize` replaces the list
// with one that notes each object and answers yes. Node then hands over the object untouched.
//
// Node does not document this, so it is tried on objects of our own before it is relied on.
import { inspect as patchableInspect, type InspectOptions } from 'node:util';
import { indexOf, slice, toNumber } from '../../../runtime/builtins';
import { dropObjectPrototype } from '../../../runtime/drop-object-prototype';
import { keepingLastMatch } from '../last-match';

/** Longer strings are cut, since Node goes through all that it keeps to escape it. */
const MAX_STRING_LENGTH = 1 << 16;

/** Marks the place of the first sighting in the text that Node returns. */
const FIRST_SIGHTING = '§';

const inspect = patchableInspect;
const SafeProxy = Proxy;
const { toStringTag } = Symbol;

/** The part of the working state of `util.inspect` that is used here. */
interface InspectState {
  seen: unknown;
  indentationLvl: number;
}

/** An object that Node was about to look at, or else a piece of text that it has made. */
export interface Sighting {
  object: object | undefined;
  text: string;
  /** Node's name for what the text is, such as `number` or `special`. */
  style: string;
  /** This grows by 2 inside each proxy and each promise. */
  indentation: number;
  /** How many code units Node has cut from a string. */
  moreCharacters: number;
}

/** Takes the place of the list `seen`, for one call of `util.inspect`. */
class Witness {
  static {
    dropObjectPrototype(this);
  }

  readonly sightings: Sighting[] = [];

  /** Node may look inside `openObject` once, and inside no other object. */
  constructor(
    private readonly state: InspectState,
    private openObject: object | undefined,
  ) {}

  includes(object: object): boolean {
    if (object === this.openObject) return false;
    this.note(object, '', '');
    return true;
  }

  push(): void {
    this.openObject = undefined;
  }

  pop(): void {}

  note(object: object | undefined, text: string, style: string): void {
    const indentation = this.state.indentationLvl;
    this.sightings[this.sightings.length] = { object, text, style, indentation, moreCharacters: 0 };
  }
}

let objectToOpen: object | undefined;
let witness: Witness | undefined;

function stylize(this: InspectState, text: string, style: string): string {
  if (witness) witness.note(undefined, text, style);
  else this.seen = witness = new Witness(this, objectToOpen);
  return witness.sightings.length === 1 ? FIRST_SIGHTING : '';
}

/** Every option that matters is given, because the program may have changed the defaults. */
const OPTIONS: InspectOptions & { stylize: unknown } = {
  stylize,
  showProxy: true,
  depth: null,
  maxStringLength: MAX_STRING_LENGTH,
  breakLength: Infinity,
  compact: true,
  colors: false,
  customInspect: false,
  getters: false,
  numericSeparator: false,
  showHidden: false,
  sorted: false,
};

const { proxy: REVOKED_PROXY, revoke } = Proxy.revocable({}, {});
revoke();

/** What Node meets in `value`, in order. It opens proxies, and `openObject` if that is given. */
function watchInspect(value: object, openObject?: object): Sighting[] {
  objectToOpen = openObject;
  try {
    // Node formats a proxy's target and then its handler. This target makes it call `stylize`
    // before it comes to the value.
    const rest = inspect(new SafeProxy(REVOKED_PROXY, value), OPTIONS);
    const sightings = witness?.sightings ?? [];
    if (sightings.length > 0) sightings[0]!.moreCharacters = cutCountIn(rest);
    return sightings;
  } finally {
    objectToOpen = undefined;
    witness = undefined;
  }
}

/** Node puts `... 12 more characters` after a string that it has cut. */
function cutCountIn(text: string): number {
  const lead = `${FIRST_SIGHTING}... `;
  const at = indexOf(text, lead);
  return at < 0 ? 0 : toNumber(slice(text, at + lead.length, indexOf(text, ' more', at)));
}

let isReliable: boolean | undefined;

function checkReliability(): boolean {
  let wasTouched = false;
  const target = {
    get [toStringTag]() {
      wasTouched = true;
      return '';
    },
  };
  const first = watchInspect(new SafeProxy(new SafeProxy(target, {}), {}))[0];
  return first?.object === target && !wasTouched;
}

/** The innermost target, `null` if the proxy is revoked, and `undefined` if Node does not tell. */
export function targetOfProxy(proxy: object): object | null | undefined {
  if (!(isReliable ??= checkReliability())) return undefined;
  return watchInspect(proxy)[0]?.object ?? null;
}

/**
 * What Node meets inside a promise: first its outcome, and then its own properties. Node reads the
 * promise's tag and its class's name on the way, so the caller must know that this runs no code.
 */
export function lookInsidePromise(promise: object): Sighting[] | undefined {
  if (!(isReliable ??= checkReliability())) return undefined;
  return keepingLastMatch(() => watchInspect(promise, promise));
}
