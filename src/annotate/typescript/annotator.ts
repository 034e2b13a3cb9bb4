// Adds or removes as many annotations as it can without causing a new compile error.
import ts from 'typescript';
import { abbreviate } from '../../common/model/text';
import type { Refusal, TypeOperation } from '../bulk-actions';
import { applyEdits, type TextEdit } from '../text-edits';
import { AnnotationEdits, OriginalStyle } from './annotation-edits';
import { InferredTypes } from './inferred-types';
import type { PrintedType, PrintResult } from './type-printer';
import { TypeService, type EditChecker, type UnsavedTexts } from './type-service';
import { targetsIn, type TypeTarget } from './type-targets';

/** How many importers of the edited file are checked, to list an action and to carry it out. */
export const MAX_IMPORTERS = { listing: 5, editing: 100 };

export interface AnnotationRequest {
  path: string;
  /** Must include the text of `path`. */
  unsaved: UnsavedTexts;
  /** The targets to change, as indices into `targetsIn(file)`. */
  indices: number[];
  operation: TypeOperation;
  maxImporters: number;
}

export interface AnnotationResult {
  edits: TextEdit[];
  /** Maps the index of each changed target to its new type, or to `''` if its type was removed. */
  changed: Map<number, string>;
  refusals: Refusal[];
  /** Whether the edits may affect importers that were not checked. */
  hasUncheckedImporters: boolean;
}

/** One type for each target that is to be changed. */
type Assignment = Map<TypeTarget, PrintedType>;

/** Stands in for the type when an annotation is removed. */
const NO_TYPE: PrintedType = { text: '', imports: [] };
const IS_METADATA = 'Under emitDecoratorMetadata, its type is part of what the program does.';
const MAX_ERROR_LENGTH = 300;

export class Annotator {
  readonly service = new TypeService();
  /** Keyed by path. */
  private readonly originalStyles = new Map<string, OriginalStyle>();

  change({ path, unsaved, indices, operation, maxImporters }: AnnotationRequest): AnnotationResult {
    const { service } = this;
    const { file, checker } = service.open(path, unsaved);
    const targets = targetsIn(file);
    const inferred = new InferredTypes(service, file, checker);
    const typesToTry = (target: TypeTarget): PrintResult[] => {
      if (service.options.emitDecoratorMetadata && isDecorated(target)) return [IS_METADATA];
      return operation === 'add' ? inferred.of(target) : [NO_TYPE];
    };
    const candidates = new Map<TypeTarget, PrintedType[]>();
    const refusals: Refusal[] = [];
    for (const target of indices.map((index) => targets[index]!)) {
      const results = typesToTry(target);
      const types = results.filter((result) => typeof result !== 'string');
      if (types.length > 0) candidates.set(target, types);
      else refusals.push({ name: target.label, reason: results[0] as string });
    }

    const writer = new AnnotationEdits(file, service.options, this.originalStyleOf(path));
    const editsFor = (assignment: Assignment): TextEdit[] =>
      operation === 'add' ? writer.add(assignment) : writer.remove([...assignment.keys()]);
    let editChecker: EditChecker | undefined;
    const { accepted, rejected } = chooseWhatCompiles(candidates, (assignment) => {
      editChecker ??= service.editChecker({ maxImporters });
      return editChecker.newErrorIn(applyEdits(file.text, editsFor(assignment)));
    });
    return {
      edits: editsFor(accepted),
      changed: new Map([...accepted].map(([target, { text }]) => [targets.indexOf(target), text])),
      refusals: [...refusals, ...rejected],
      hasUncheckedImporters: editChecker?.hasUncheckedImporters ?? false,
    };
  }

  private originalStyleOf(path: string): OriginalStyle {
    if (!this.originalStyles.has(path)) this.originalStyles.set(path, new OriginalStyle());
    return this.originalStyles.get(path)!;
  }
}

/**
 * Each check compiles the file, so this bisects. It tries the best type of every target at once,
 * and splits a group that fails in two. A single target that fails then tries its other types.
 */
function chooseWhatCompiles(
  candidates: Map<TypeTarget, PrintedType[]>,
  errorWith: (assignment: Assignment) => string | undefined,
): { accepted: Assignment; rejected: Refusal[] } {
  let accepted: Assignment = new Map();
  const rejected: Refusal[] = [];

  /** Adds the targets to `accepted` if that compiles, and otherwise returns the error. */
  function tryToAccept(targets: TypeTarget[], candidateIndex: number): string | undefined {
    const trial = new Map(accepted);
    for (const target of targets) trial.set(target, candidates.get(target)![candidateIndex]!);
    const error = errorWith(trial);
    if (!error) accepted = trial;
    return error;
  }

  /** Returns whether the target's best type was accepted. */
  function decideTarget(target: TypeTarget): boolean {
    const error = tryToAccept([target], 0);
    if (!error) return true;
    for (let i = 1; i < candidates.get(target)!.length; i++) {
      if (!tryToAccept([target], i)) return false;
    }
    const reason = `It would not compile: ${abbreviate(error, MAX_ERROR_LENGTH)}`;
    rejected.push({ name: target.label, reason });
    return false;
  }

  /** Returns whether the whole group was accepted at the first try. */
  function decideGroup(group: TypeTarget[], { isKnownToFail = false } = {}): boolean {
    if (group.length === 1) return decideTarget(group[0]!);
    if (!isKnownToFail && !tryToAccept(group, 0)) return true;
    const middle = Math.floor(group.length / 2);
    const isFirstHalfFine = decideGroup(group.slice(0, middle));
    decideGroup(group.slice(middle), { isKnownToFail: isFirstHalfFine });
    return false;
  }

  if (candidates.size > 0) decideGroup([...candidates.keys()]);
  return { accepted, rejected };
}

/** Whether a decorator makes tsc emit the types of the target's function as metadata. */
function isDecorated({ kind, node }: TypeTarget): boolean {
  if (kind === 'binding') return false;
  const fn = kind === 'parameter' ? node.parent : node;
  const decoratable: ts.Node[] = [fn, ...fn.parameters];
  if (ts.isConstructorDeclaration(fn)) decoratable.push(fn.parent);
  return decoratable.some((part) => ts.canHaveDecorators(part) && ts.getDecorators(part));
}
