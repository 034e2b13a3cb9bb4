// Turns the types that OCaml's language server shows in hovers into the text of annotations.

/**
 * What the server prints but an annotation cannot contain: an ellipsis, a shadowed type such as
 * `t/2`, an existential `$a`, a recursive `as 'a`, and a quantifier `'a.`.
 */
const UNWRITABLE = /\.\.\.|\w\/\d|\$|\bas '|'\w+\./;

/** The type in the first block of OCaml code in the hovers, which are Markdown. */
export function typeInHovers(hovers: string[]): string | undefined {
  const code = hovers.map((text) => /^```ocaml\s*\n([^]*?)\n```/m.exec(text)?.[1]).find(Boolean);
  return code
    ?.replace(/^val\s+\S+\s*:/, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Splits at the arrows outside brackets: `l:int -> (a -> b) -> u` has three parts. */
export function splitArrows(type: string): string[] {
  const parts = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of type.matchAll(/->|\[[<>]?|[()<>\]]/g)) {
    if (token !== '->') {
      depth += /^[([<]/.test(token) ? 1 : -1;
    } else if (depth === 0) {
      parts.push(type.slice(start, index).trim());
      start = index + token.length;
    }
  }
  return [...parts, type.slice(start).trim()];
}

/** `int` for `l:int` or `?l:int`. */
export function withoutLabel(parameter: string): string {
  return parameter.replace(/^\??[a-z_][\w']*\s*:\s*/, '');
}

/** A function or tuple type, which needs parentheses before `option` and as a `fun`'s result. */
export function isCompound(type: string): boolean {
  return splitArrows(type.replaceAll('*', '->')).length > 1;
}

/**
 * Type variables become `_`, for two reasons. In an annotation, `'a` would mean the same type in
 * the whole top-level definition. And ppx_minidebug has no printer for it.
 */
export function asAnnotation(type: string): { type: string } | { whyNot: string } {
  if (UNWRITABLE.test(type)) {
    return { whyNot: `The language server gives its type as ${type}, which cannot be written.` };
  }
  const written = type.replace(/(?<![\w'])'\w+/g, '_').replace(/_\[/g, '[');
  return written === '_'
    ? { whyNot: 'It can have any type, so there is nothing to print it with.' }
    : { type: written };
}
