// The text of adding and removing annotations. Whether it compiles is judged elsewhere.
import ts from 'typescript';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { beforeSpaces, insertion, joined, type TextEdit } from '../text-edits';
import { addTypeImports, idleImports, removeOrphanedImports } from './imports';
import { addJsDocTypes, removeJsDocTypes } from './jsdoc-types';
import { descendants } from './nodes';
import { closingParenthesisOf, type TypeSite } from './type-targets';
import type { Spelling } from './type-printer';

/** What adding annotations wipes out of a file's text, and removing them should bring back. */
export class Memory {
  /** `x => …` needs parentheses to be annotated. */
  readonly bareArrows = new Set<string>();
  /** Imports that nothing used until an annotation did. */
  readonly idleImports = new Set<string>();
}

export class AnnotationEdits {
  private readonly arrows: ts.ArrowFunction[];

  constructor(
    private readonly file: ts.SourceFile,
    private readonly options: ts.CompilerOptions,
    private readonly memory: Memory,
  ) {
    for (const name of idleImports(file)) memory.idleImports.add(name);
    this.arrows = [...descendants(file)].filter(ts.isArrowFunction);
  }

  add(spellings: Map<TypeSite, Spelling>): TextEdit[] {
    const all = [...spellings];
    if (!isTypeScriptPath(this.file.fileName)) {
      return joined(addJsDocTypes(new Map(all.map(([site, { text }]) => [site, text]))));
    }
    const colons = (isResult: boolean): TextEdit[] =>
      all
        .filter(([{ kind }]) => (kind === 'result') === isResult)
        .map(([{ at }, { text }]) => insertion(at, `: ${text}`));
    const bare = this.arrowsOf([...spellings.keys()]).filter((fn) => !closingParenthesisOf(fn));
    for (const fn of bare) this.memory.bareArrows.add(this.keyOf(fn));
    return joined([
      ...addTypeImports(
        this.file,
        all.flatMap(([, { imports }]) => imports),
      ),
      ...colons(false),
      ...bare.flatMap(({ parameters: [only] }) => [
        insertion(only!.getStart(), '('),
        insertion(only!.end, ')'),
      ]),
      ...colons(true),
    ]);
  }

  remove(sites: TypeSite[]): TextEdit[] {
    const { file } = this;
    if (!isTypeScriptPath(file.fileName)) return joined(removeJsDocTypes(file.text, sites));
    const types = sites.map(({ annotation }) => annotation!);
    const edits = types.map(({ pos, end }) => ({
      start: beforeSpaces(file.text, pos - 1),
      end,
      text: '',
    }));
    for (const fn of this.arrowsOf(sites)) {
      const { parameters } = fn;
      const isLeftPlain = [fn.type, parameters[0]?.type].every(
        (one) => !one || types.includes(one),
      );
      if (!isLeftPlain || !this.wasBare(fn)) continue;
      edits.push({ start: parameters.pos - 1, end: parameters[0]!.getStart(), text: '' });
      edits.push({ start: parameters[0]!.end, end: closingParenthesisOf(fn)!.end, text: '' });
    }
    const areImportsKept = this.options.verbatimModuleSyntax ?? false;
    return joined([
      ...edits,
      ...removeOrphanedImports(file, edits, areImportsKept, this.memory.idleImports),
    ]);
  }

  private arrowsOf(sites: TypeSite[]): ts.ArrowFunction[] {
    const owners = sites.map(({ kind, node }) => (kind === 'parameter' ? node.parent : node));
    return [...new Set(owners)].filter(ts.isArrowFunction);
  }

  private wasBare(fn: ts.ArrowFunction): boolean {
    const [only, second] = fn.parameters;
    const isSimple =
      only && !second && !only.initializer && !only.dotDotDotToken && !only.questionToken;
    return !!isSimple && !fn.typeParameters && this.memory.bareArrows.has(this.keyOf(fn));
  }

  private keyOf(fn: ts.ArrowFunction): string {
    return `${this.arrows.indexOf(fn)} ${fn.parameters[0]?.name.getText()}`;
  }
}
