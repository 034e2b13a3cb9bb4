// From what a language server shows to what an annotation can say.

/** The type in the first block of OCaml code among some hovers' Markdown. */
export function typeInHovers(hovers: string[]): string | undefined {
  const code = hovers.map((text) => /^```ocaml\s*\n([^]*?)\n```/m.exec(text)?.[1]).find(Boolean);
  return code
    ?.replace(/^val\s+\S+\s*:/, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** `l:int -> ?o:t -> u` gives `int`, `t` and `u`. */
export function splitArrows(type: string): string[] {
  const parts = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of type.matchAll(/->|\[[<>]?|[()<>\]]/g)) {
    if (token !== '->') depth += /^[([<]/.test(token) ? 1 : -1;
    else if (depth === 0) {
      parts.push(type.slice(start, index).trim());
      start = index + 2;
    }
  }
  return [...parts, type.slice(start).trim()];
}

export function withoutLabel(parameter: string): string {
  return parameter.replace(/^\??[a-z_][\w']*\s*:\s*/, '');
}

/** Whether a type needs parentheses before `option`, or as the result of a `fun`. */
export function isCompound(type: string): boolean {
  return splitArrows(type.replaceAll('*', '->')).length > 1;
}

/**
 * Type variables become `_`: in an annotation, `'a` is one type throughout its top-level definition,
 * and ppx_minidebug has no printer for it.
 */
export function asAnnotation(type: string): { type: string } | { whyNot: string } {
  if (/\.\.\.|\w\/\d|\$|\bas '|'\w+\./.test(type)) {
    return { whyNot: `The language server gives its type as ${type}, which cannot be written.` };
  }
  const written = type.replace(/(?<![\w'])'\w+/g, '_').replace(/_\[/g, '[');
  return written === '_'
    ? { whyNot: 'It can have any type, so there is nothing to print it with.' }
    : { type: written };
}
