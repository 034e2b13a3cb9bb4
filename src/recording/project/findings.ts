import type ts from 'typescript';
import type { CompileOptions, Findings } from '../transform/compiled';
import type { Inspection } from '../transform/inspect';
import { needsCompiling } from '../transform/source-kind';
import { areUnchanged, forgetStamps, RecordingReader, type Inputs } from './input-files';
import { loadCompiler } from './load-compiler';
import { askProgram, isCurrent, type ProgramVersion } from './whole-programs';

/** Where findings came from: the files that were looked at, and the whole program if it was asked. */
export interface Basis {
  inputs: Inputs;
  program?: ProgramVersion;
}

export function stillHolds({ inputs, program }: Basis): boolean {
  return areUnchanged(inputs) && (!program || isCurrent(program));
}

/** Looks in other files for what the output of `file` depends on. */
export function lookUp(
  file: ts.SourceFile,
  options: CompileOptions,
): { findings: Findings; basis: Basis } {
  const { inspection, inputs } = inspect(file, options);
  const { needsProgram, followsNode, inlines = false } = inspection;
  const asked = needsProgram ? askProgram(file.text, options, inlines) : undefined;
  const findings = asked
    ? { followsNode, answers: asked.answers, inlines }
    : { followsNode, answers: inspection.answers };
  return { findings, basis: { inputs, program: asked?.from } };
}

/** Whether compiling the file takes the types of the whole project, and so seconds. */
export function needsWholeProgram(source: string, options: CompileOptions): boolean {
  const file = loadCompiler().parse(options.path, source);
  return inspect(file, options).inspection.needsProgram === true;
}

function inspect(
  file: ts.SourceFile,
  options: CompileOptions,
): { inspection: Inspection; inputs: Inputs } {
  forgetStamps();
  const reader = new RecordingReader(options.tsconfigPath);
  const inspection = needsCompiling(options.path)
    ? loadCompiler().inspect(file, options, reader)
    : {};
  return { inspection, inputs: reader.inputs };
}
