// Writes the edits that add and remove annotations. `Annotator` checks that the result compiles.
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { descendants } from '../../recording/transform/syntax/nodes';
import { beforeSpaces, deletion, insertion, mergeEdits, type TextEdit } from '../text-edits';
import { addTypeImports, removeOrphanedImports, unusedImports } from './imports';
import { addJsDocTypes, removeJsDocTypes } from './jsdoc-types';
import type { PrintedType } from './type-printer';
import { closingParenthesisOf, type TypeTarget } from './type-targets';

/**
 * What a file looked like before annotations were added, where its text no longer shows that. With
 * this, removing the annotations gives back the original text exactly.
 */
export class OriginalStyle {
  /** The arrow functions that were written as `x => …`, and got parentheses to be annotated. */
  readonly bareArrows = new Set<string>();
  /** The imports that were unused before an annotation used them. They are never removed. */
  readonly unusedImports = new Set<string>();
}

export class AnnotationEdits {
  private readonly arrows: ts.ArrowFunction[];

  constructor(
    private readonly file: ts.SourceFile,
    private readonly options: ts.CompilerOptions,
    private readonly original: OriginalStyle,
  ) {
    for (const name of unusedImports(file)) original.unusedImports.add(name);
    this.arrows = [...descendants(file)].filter(ts.isArrowFunction);
  }

  add(types: Map<TypeTarget, PrintedType>): TextEdit[] {
    if (!isTypeScriptPath(this.file.fileName)) return mergeEdits(addJsDocTypes(types));
    const targets = [...types.keys()];
    const annotate = (target: TypeTarget): TextEdit =>
      insertion(target.colonOffset, `: ${types.get(target)!.text}`);
    const imports = [...types.values()].flatMap((type) => type.imports);
    const bareArrows = arrowsOf(targets).filter((fn) => !closingParenthesisOf(fn));
    for (const fn of bareArrows) this.original.bareArrows.add(this.keyOf(fn));
    // In `x => …` the parameter's type, the `)` and the result's type go at one offset, in this
    // order.
    return mergeEdits([
      ...addTypeImports(this.file, imports),
      ...targets.filter(({ kind }) => kind !== 'result').map(annotate),
      ...bareArrows.flatMap(({ parameters: [parameter] }) => [
        insertion(parameter!.getStart(), '('),
        insertion(parameter!.end, ')'),
      ]),
      ...targets.filter(({ kind }) => kind === 'result').map(annotate),
    ]);
  }

  remove(targets: TypeTarget[]): TextEdit[] {
    const { file } = this;
    if (!isTypeScriptPath(file.fileName)) return mergeEdits(removeJsDocTypes(file.text, targets));
    const removed = targets.map(({ annotation }) => annotation!);
    // The colon is the character just before a type's `pos`.
    const edits = removed.map(({ pos, end }) => deletion(beforeSpaces(file.text, pos - 1), end));
    for (const fn of arrowsOf(targets)) {
      const { parameters } = fn;
      const keepsAType = [fn.type, parameters[0]?.type].some(
        (type) => type && !removed.includes(type),
      );
      if (keepsAType || !this.canBeBareAgain(fn)) continue;
      edits.push(deletion(parameters.pos - 1, parameters[0]!.getStart()));
      edits.push(deletion(parameters[0]!.end, closingParenthesisOf(fn)!.end));
    }
    const importEdits = removeOrphanedImports(file, edits, {
      keepsLoading: this.options.verbatimModuleSyntax ?? false,
      except: this.original.unusedImports,
    });
    return mergeEdits([...edits, ...importEdits]);
  }

  /** Whether the function was written as `x => …`, and has not outgrown that form since. */
  private canBeBareAgain(fn: ts.ArrowFunction): boolean {
    if (fn.parameters.length !== 1 || fn.typeParameters) return false;
    const { initializer, dotDotDotToken, questionToken } = fn.parameters[0]!;
    if (initializer || dotDotDotToken || questionToken) return false;
    return this.original.bareArrows.has(this.keyOf(fn));
  }

  /** Identifies an arrow function in a way that survives edits to annotations. */
  private keyOf(fn: ts.ArrowFunction): string {
    return `${this.arrows.indexOf(fn)} ${fn.parameters[0]?.name.getText()}`;
  }
}

/** The arrow functions whose parameters or results are among the targets. */
function arrowsOf(targets: TypeTarget[]): ts.ArrowFunction[] {
  const nodes = targets.map(({ kind, node }) => (kind === 'parameter' ? node.parent : node));
  return [...new Set(nodes)].filter(ts.isArrowFunction);
}
