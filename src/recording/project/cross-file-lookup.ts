// What tsc emits for a file can depend on other files: on the value of an imported const enum, for
// example, or on whether a re-exported name is only a type. This looks such things up. A quick look
// at a few exports is usually enough, and otherwise TypeScript checks the whole program.
import type ts from 'typescript';
import type { CompileOptions, CrossFileInfo } from '../transform/compiled';
import type { Inspection } from '../transform/inspect';
import { needsCompiling } from '../transform/source-kind';
import { areFilesUnchanged, forgetStamps, TrackingReader, type InputFiles } from './input-files';
import { loadCompiler } from './load-compiler';
import { askWholeProgram, isCurrentVersion, type ProgramVersion } from './whole-programs';

/** What a lookup has read. Its result stays valid while these are unchanged. */
export interface CompileInputs {
  files: InputFiles;
  /** Present if the whole program was needed. */
  program?: ProgramVersion;
}

export function areInputsUnchanged({ files, program }: CompileInputs): boolean {
  return areFilesUnchanged(files) && (!program || isCurrentVersion(program));
}

export function lookUpInOtherFiles(
  file: ts.SourceFile,
  options: CompileOptions,
): { crossFileInfo: CrossFileInfo; inputs: CompileInputs } {
  const { inspection, files } = inspect(file, options);
  const { needsProgram, followsNode, inlinesConstEnums = false } = inspection;
  const reply = needsProgram ? askWholeProgram(file.text, options, inlinesConstEnums) : undefined;
  const crossFileInfo: CrossFileInfo = reply
    ? { followsNode, resolverResults: reply.resolverResults, inlinesConstEnums }
    : { followsNode, resolverResults: inspection.resolverResults };
  return { crossFileInfo, inputs: { files, program: reply?.programVersion } };
}

/** Whether compiling the file needs the types of the whole project, which takes seconds. */
export function needsWholeProgram(source: string, options: CompileOptions): boolean {
  const file = loadCompiler().parse(options.path, source);
  return inspect(file, options).inspection.needsProgram === true;
}

/** The quick look. */
function inspect(
  file: ts.SourceFile,
  options: CompileOptions,
): { inspection: Inspection; files: InputFiles } {
  forgetStamps();
  const reader = new TrackingReader(options.tsconfigPath);
  const inspection = needsCompiling(options.path)
    ? loadCompiler().inspect(file, options, reader)
    : {};
  return { inspection, files: reader.inputs };
}
