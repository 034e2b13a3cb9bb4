// Adds and removes as many annotations as the compiler allows.
import ts from 'typescript';
import { abbreviate } from '../../common/model/text';
import type { Refusal } from '../offers';
import { applyEdits, type TextEdit } from '../text-edits';
import { AnnotationEdits, Memory } from './annotation-edits';
import { InferredTypes } from './inferred-types';
import { sitesIn, type TypeSite } from './type-targets';
import type { Spelling } from './type-printer';
import { TypeService, type Judge } from './type-service';

/** How many of the files that import the edited one are checked, for a menu and for an edit. */
export const MAX_IMPORTERS = { listing: 5, editing: 100 };

export interface Change {
  path: string;
  /** Has the text of `path`, and of every other file that differs from the disk. */
  unsaved: Record<string, string>;
  /** Indices among the file's sites. */
  indices: number[];
  adds: boolean;
  maxImporters: number;
}

export interface Changed {
  edits: TextEdit[];
  /** The type that each site was given, by index; empty for one that was removed. */
  done: Map<number, string>;
  refusals: Refusal[];
  /** Importers that could be affected were not all checked. */
  isIncomplete: boolean;
}

const NOTHING: Spelling = { text: '', imports: [] };
const DECORATED = 'Under emitDecoratorMetadata, its type is part of what the program does.';

export class Annotator {
  readonly service = new TypeService();
  private readonly memories = new Map<string, Memory>();

  change({ path, unsaved, indices, adds, maxImporters }: Change): Changed {
    const { service } = this;
    const { file, checker } = service.focus(path, unsaved);
    const sites = sitesIn(file);
    const types = new InferredTypes(service, file, checker);
    const reasons = new Map<TypeSite, string>();
    const ways = new Map<TypeSite, Spelling[]>();
    for (const site of indices.map((index) => sites[index]!)) {
      const isMetadata = service.options.emitDecoratorMetadata && isDecorated(site);
      const found = isMetadata ? [DECORATED] : adds ? types.of(site) : [NOTHING];
      const spellings = found.filter((one) => typeof one !== 'string');
      if (spellings.length > 0) ways.set(site, spellings);
      else reasons.set(site, found[0] as string);
    }

    if (!this.memories.has(path)) this.memories.set(path, new Memory());
    const writer = new AnnotationEdits(file, service.options, this.memories.get(path)!);
    const editsFor = (chosen: Map<TypeSite, Spelling>): TextEdit[] =>
      adds ? writer.add(chosen) : writer.remove([...chosen.keys()]);
    let judge: Judge | undefined;
    const accepted = soundChoice(ways, reasons, (chosen) =>
      (judge ??= service.judge(maxImporters)).newErrorIn(applyEdits(file.text, editsFor(chosen))),
    );
    return {
      edits: editsFor(accepted),
      done: new Map([...accepted].map(([site, { text }]) => [sites.indexOf(site), text])),
      refusals: [...reasons].map(([{ label }, reason]) => ({ name: label, reason })),
      isIncomplete: judge?.isIncomplete ?? false,
    };
  }
}

/** Tries all the sites at once, and halves a group that fails, so that few checks are needed. */
function soundChoice(
  ways: Map<TypeSite, Spelling[]>,
  reasons: Map<TypeSite, string>,
  errorWith: (chosen: Map<TypeSite, Spelling>) => string | undefined,
): Map<TypeSite, Spelling> {
  let accepted = new Map<TypeSite, Spelling>();
  const attempt = (sites: TypeSite[], way: number): string | undefined => {
    const trial = new Map(accepted);
    for (const site of sites) trial.set(site, ways.get(site)![way]!);
    const error = errorWith(trial);
    if (!error) accepted = trial;
    return error;
  };
  /** Returns whether all of them went in at the first try. */
  const settle = (sites: TypeSite[], mustFail = false): boolean => {
    const error = mustFail && sites.length > 1 ? 'known' : attempt(sites, 0);
    if (!error) return true;
    const [site, second] = sites as [TypeSite, TypeSite?];
    if (second) settle(sites.slice(sites.length >> 1), settle(sites.slice(0, sites.length >> 1)));
    else if (ways.get(site)!.every((_, way) => way === 0 || attempt(sites, way))) {
      reasons.set(site, `It would not compile: ${abbreviate(error, 300)}`);
    }
    return false;
  };
  if (ways.size > 0) settle([...ways.keys()]);
  return accepted;
}

function isDecorated({ kind, node }: TypeSite): boolean {
  if (kind === 'binding') return false;
  const member = kind === 'parameter' ? node.parent : node;
  const holders = [
    member,
    ...member.parameters,
    ...(ts.isConstructorDeclaration(member) ? [member.parent] : []),
  ];
  return holders.some((one) => ts.canHaveDecorators(one) && ts.getDecorators(one));
}
