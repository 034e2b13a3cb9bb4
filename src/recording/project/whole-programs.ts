// Builds TypeScript programs for the files whose output depends on the types in other files. A
// program reads thousands of files. Their list is cached once for the program, along with a
// version, and each cached output holds only the version of the program that it was made from.
import type { CompileOptions, ProjectOptions } from '../transform/compiled';
import type { WholeProgram } from '../transform/whole-program';
import { cached, hash } from './disk-cache';
import { areFilesUnchanged, forgetStamps, TrackingReader, type InputFiles } from './input-files';
import { loadCompiler } from './load-compiler';
import { Tsconfig } from './tsconfig';

/** All that is needed to build a program. */
interface ProgramSpec extends ProjectOptions {
  /** Whether the values of const enum members are to be inlined. */
  inlinesConstEnums: boolean;
  /** A file to add to the program, because no file of the tsconfig imports it. */
  extraRoot?: string;
}

export interface ProgramVersion {
  spec: ProgramSpec;
  version: string;
}

interface BuiltProgram extends ProgramVersion {
  program: WholeProgram;
  inputs: InputFiles;
}

// The key of both maps is the JSON of a spec.
const builtPrograms = new Map<string, BuiltProgram>();
const currentVersions = new Map<string, string>();

/** Forgets what is known of the files on disk, so that the next question checks them again. */
export function forgetFileStates(): void {
  forgetStamps();
  currentVersions.clear();
}

export function isCurrentVersion({ spec, version }: ProgramVersion): boolean {
  return currentVersion(spec) === version;
}

/**
 * What TypeScript's emitter needs to know about the file's names. The results are keyed by
 * position, so there are none if `source` is not the text that is on disk.
 */
export function askWholeProgram(
  source: string,
  options: CompileOptions,
  inlinesConstEnums: boolean,
): { resolverResults: Record<string, string>; programVersion: ProgramVersion } | undefined {
  const { path } = options;
  const spec = specContaining(options, inlinesConstEnums);
  // The file may have been saved since the program was built.
  if (programFor(spec).program.textOf(path) !== source) forgetFileStates();
  const { program, version } = programFor(spec);
  if (program.textOf(path) !== source) return undefined;
  return { resolverResults: program.resolverResultsFor(path), programVersion: { spec, version } };
}

/** Prefers the tsconfig's own program, then one that is built already, and only then a new one. */
function specContaining(options: CompileOptions, inlinesConstEnums: boolean): ProgramSpec {
  const { path, compilerOptions, tsconfigPath, typeScriptMajor } = options;
  const ofTsconfig: ProgramSpec = {
    compilerOptions,
    tsconfigPath,
    typeScriptMajor,
    inlinesConstEnums,
  };
  const alreadyBuilt = [...builtPrograms.values()]
    .map(({ spec }) => spec)
    .filter(
      (spec) => spec.tsconfigPath === tsconfigPath && spec.inlinesConstEnums === inlinesConstEnums,
    );
  const candidates = tsconfigPath === undefined ? alreadyBuilt : [ofTsconfig, ...alreadyBuilt];
  const hasFile = (spec: ProgramSpec): boolean =>
    programFor(spec).program.textOf(path) !== undefined;
  return candidates.find(hasFile) ?? { ...ofTsconfig, extraRoot: path };
}

/** Builds the program only if one of its files has changed since its version was cached. */
function currentVersion(spec: ProgramSpec): string {
  const key = JSON.stringify(spec);
  const known = currentVersions.get(key);
  if (known !== undefined) return known;
  const roots = rootFilesOf(spec);
  const { version } = cached(
    `program ${spec.tsconfigPath} ${spec.inlinesConstEnums} ${spec.extraRoot}`,
    [spec, roots],
    (): Pick<BuiltProgram, 'inputs' | 'version'> => {
      const built = build(spec, roots);
      return { inputs: built.inputs, version: built.version };
    },
    ({ inputs }) => areFilesUnchanged(inputs),
  );
  currentVersions.set(key, version);
  return version;
}

function programFor(spec: ProgramSpec): BuiltProgram {
  const version = currentVersion(spec);
  const known = builtPrograms.get(JSON.stringify(spec));
  return known?.version === version ? known : build(spec, rootFilesOf(spec));
}

function build(spec: ProgramSpec, roots: string[]): BuiltProgram {
  const reader = new TrackingReader(spec.tsconfigPath);
  const { WholeProgram } = loadCompiler();
  const program = new WholeProgram(roots, spec, spec.inlinesConstEnums, reader);
  const inputs = { ...reader.inputs };
  const built = { spec, program, inputs, version: hash(JSON.stringify([roots, inputs])) };
  builtPrograms.set(JSON.stringify(spec), built);
  return built;
}

function rootFilesOf({ tsconfigPath, extraRoot }: ProgramSpec): string[] {
  const included = tsconfigPath === undefined ? [] : new Tsconfig(tsconfigPath).listFiles();
  return extraRoot === undefined ? included : [...included, extraRoot];
}
