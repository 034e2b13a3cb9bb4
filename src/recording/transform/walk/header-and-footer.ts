// The code at the two ends of an instrumented file, which connects its sites to the runtime:
//
//   const f = $t().top(); let v;       // the header, on the line of the first statement
//   …the file's own code…
//   function $t() { return $t.file ??= createFile(path, sites, source) }       // the footer
import type ts from 'typescript';
import { isDirective } from '../syntax/nodes';
import type { FinishedWalk } from './traced-source';

/** The header goes after the directives, because `"use strict"` works only if it comes first. */
export function headerOffset(file: ts.SourceFile): number {
  return file.statements.find((statement) => !isDirective(statement))!.getStart();
}

export function header({ walk, moduleFrame }: FinishedWalk): string {
  const { prefix, sites } = walk;
  // The runtime must be watching promises before the first async function creates its own.
  const earlyStart = sites.some((site) => site.async) ? `${prefix}().start();` : '';
  // The limit on a site's writes is for one call, and the module's body counts as one.
  const begin = walk.limitsWrites ? `${moduleFrame.call('beginsModule')};` : '';
  if (!moduleFrame.needsActivation && !begin) return earlyStart;
  const activation = `${prefix}().${moduleFrame.hasScopes ? 'top' : 'start'}()`;
  const variables = `let ${moduleFrame.temp};${moduleFrame.temporaries.declaration}`;
  return `${earlyStart}const ${moduleFrame.activation}=${activation};${variables}${begin}`;
}

/**
 * Declares the function that returns the runtime's `TracedFile`. It must be a hoisted function: in
 * an import cycle, a module's functions can be called before the module's body has run.
 */
export function footer(
  { walk, moduleFrame }: FinishedWalk,
  createFile: string,
  fileArguments: string,
): string {
  const { prefix } = walk;
  // A declaration, unlike an expression, does not become the value of a script that is evaluated.
  const end = walk.limitsWrites ? `const ${prefix}z=${moduleFrame.call('endsModule')};` : '';
  return `\n;${end}function ${prefix}(){return ${prefix}.file??=${createFile}(${fileArguments})}\n`;
}
