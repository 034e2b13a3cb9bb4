// Works out which of our keys a key press means, on any keyboard layout.

export const IS_MAC = globalThis.navigator?.userAgent.includes('Macintosh') ?? false;

/** The parts of a `KeyboardEvent` that count. */
export interface KeyPress {
  key: string;
  code: string;
  shiftKey: boolean;
  altKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
}

/** What these keys type on a US keyboard, without and with Shift. */
const US_SIGNS: Record<string, string> = {
  BracketLeft: '[{',
  BracketRight: ']}',
  Comma: ',<',
  Period: '.>',
  Slash: '/?',
  Minus: '-_',
  Equal: '=+',
};

const NON_LATIN = /(?![\p{Script=Latin}\d])[\p{L}\p{M}\p{Nd}]/u;
const SIGN = /^[!-/:-@[-`{-~]$/;

/**
 * Returns a name such as `j`, `N`, `ArrowDown` or `Ctrl+c`, where Ctrl also stands for Cmd. A press
 * with Alt has no name and is left to VS Code, unless the layout needs Alt to type that sign.
 */
export function keyOf(press: KeyPress, isMac: boolean): string | undefined {
  const { key, code, altKey, ctrlKey, metaKey } = press;
  if (altKey) {
    // A German `[` is AltGr+8, which may come as Ctrl and Alt together, or Option+5 on a Mac.
    const isAltGr = !metaKey && (isMac ? !ctrlKey : ctrlKey);
    const needsAlt = SIGN.test(key) && !US_SIGNS[code]?.includes(key);
    return isAltGr && needsAlt ? key : undefined;
  }
  const latin = NON_LATIN.test(key) ? usKeyOf(press) : key;
  return latin && (ctrlKey || metaKey ? `Ctrl+${latin}` : latin);
}

/** What the same physical key types on a US keyboard: a Russian `о` counts as `j`. */
function usKeyOf({ code, shiftKey }: KeyPress): string | undefined {
  const letter = /^Key([A-Z])$/.exec(code)?.[1];
  if (letter) return shiftKey ? letter : letter.toLowerCase();
  const digit = shiftKey ? undefined : /^Digit(\d)$/.exec(code)?.[1];
  return digit ?? US_SIGNS[code]?.[Number(shiftKey)];
}
