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
  if (!moduleFrame.needsActivation) return earlyStart;
  const activation = `${prefix}().${moduleFrame.hasScopes ? 'top' : 'start'}()`;
  return `${earlyStart}const ${moduleFrame.activation}=${activation};let ${moduleFrame.temp};`;
}

/**
 * Declares the function that returns the runtime's `TracedFile`. It must be a hoisted function: in
 * an import cycle, a module's functions can be called before the module's body has run.
 */
export function footer(prefix: string, createFile: string, fileArguments: string): string {
  return `\n;function ${prefix}(){return ${prefix}.file??=${createFile}(${fileArguments})}\n`;
}
