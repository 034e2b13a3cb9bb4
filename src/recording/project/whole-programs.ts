// Whole programs, for the files whose output depends on the types in others. A program's inputs are
// many, so they are cached once, and an output only names the version that it was made from.
import type { CompileOptions, ProjectOptions } from '../transform/compiled';
import type { WholeProgram } from '../transform/whole-program';
import { cached, hash } from './disk-cache';
import { areUnchanged, forgetStamps, RecordingReader, type Inputs } from './input-files';
import { loadCompiler } from './load-compiler';
import { Tsconfig } from './tsconfig';

interface ProgramSpec extends ProjectOptions {
  inlines: boolean;
  /** A file that the tsconfig's own files do not reach. */
  extraRoot?: string;
}

export interface ProgramVersion {
  spec: ProgramSpec;
  version: string;
}

interface Built {
  program: WholeProgram;
  inputs: Inputs;
  version: string;
}

/** Both are by the JSON of a spec. */
const built = new Map<string, Built>();
const versions = new Map<string, string>();

/** From now on, files are looked at again. */
export function forgetFiles(): void {
  forgetStamps();
  versions.clear();
}

export function isCurrent({ spec, version }: ProgramVersion): boolean {
  return currentVersion(spec) === version;
}

export function askProgram(
  source: string,
  { path, compilerOptions, tsconfigPath, typeScriptMajor }: CompileOptions,
  inlines: boolean,
): { answers: Record<string, string>; from: ProgramVersion } | undefined {
  const own: ProgramSpec = { compilerOptions, tsconfigPath, typeScriptMajor, inlines };
  const has = (spec: ProgramSpec): boolean => programFor(spec).program.textOf(path) !== undefined;
  const others = [...built.keys()]
    .map((key) => JSON.parse(key) as ProgramSpec)
    .filter((spec) => spec.tsconfigPath === tsconfigPath && spec.inlines === inlines);
  const candidates = tsconfigPath === undefined ? others : [own, ...others];
  const spec = candidates.find(has) ?? { ...own, extraRoot: path };
  if (programFor(spec).program.textOf(path) !== source) forgetFiles();
  const { program, version } = programFor(spec);
  // Answers go by their place in the text, so they are no use for a text that is not on disk.
  if (program.textOf(path) !== source) return undefined;
  return { answers: program.answersFor(path), from: { spec, version } };
}

function currentVersion(spec: ProgramSpec): string {
  const key = JSON.stringify(spec);
  if (!versions.has(key)) {
    const roots = rootsOf(spec);
    const make = (): Omit<Built, 'program'> => {
      const { inputs, version } = build(spec, roots);
      return { inputs, version };
    };
    const slot = `program ${spec.tsconfigPath} ${spec.inlines} ${spec.extraRoot}`;
    versions.set(key, cached(slot, [spec, roots], make, (old) => areUnchanged(old.inputs)).version);
  }
  return versions.get(key)!;
}

function programFor(spec: ProgramSpec): Built {
  const version = currentVersion(spec);
  const known = built.get(JSON.stringify(spec));
  return known?.version === version ? known : build(spec, rootsOf(spec));
}

function build(spec: ProgramSpec, roots: string[]): Built {
  const reader = new RecordingReader(spec.tsconfigPath);
  const program = new (loadCompiler().WholeProgram)(roots, spec, spec.inlines, reader);
  const inputs = { ...reader.inputs };
  const result = { program, inputs, version: hash(JSON.stringify([roots, inputs])) };
  built.set(JSON.stringify(spec), result);
  return result;
}

function rootsOf({ tsconfigPath, extraRoot }: ProgramSpec): string[] {
  const included = tsconfigPath === undefined ? [] : new Tsconfig(tsconfigPath).listFiles();
  return extraRoot === undefined ? included : [...included, extraRoot];
}
