// The text and the command of each kind of lens. code-lens.ts decides where they go.
import * as vscode from 'vscode';
import { roundDuration } from '../../common/model/duration';
import type { FunctionCalls } from '../../reading/analysis/source/source-index';
import { commandId, type StepCommandName } from '../commands';
import { isOcaml } from '../documents';
import type { StepOptions } from './call-steps';

export const STEP_LENSES: vscode.Command[] = [
  stepLens('previousCall', '$(arrow-left)', 'Previous call'),
  stepLens('nextCall', '$(arrow-right)', 'Next call'),
  stepLens('stepInto', '$(debug-step-into)', 'Step into call'),
  stepLens('stepOut', '$(debug-step-out)', 'Step out of call'),
];

function stepLens(name: StepCommandName, title: string, tooltip: string): vscode.Command {
  const options: StepOptions = { ignoresCursor: true };
  return { title, tooltip, command: commandId(name), arguments: [options] };
}

/** For a function that running its own file may call. */
export function runFileLens(file: vscode.Uri): vscode.Command {
  const tooltip = 'Run this file with tracing';
  return { title: 'Run', tooltip, command: commandId('runFile'), arguments: [file] };
}

/** For a function that only some other command would call. The user is asked for that command. */
export function chooseRunLens(file: vscode.Uri, functionName: string): vscode.Command {
  if (isOcaml(file)) {
    const tooltip = 'Run a command, and open its trace';
    return { title: 'Run…', tooltip, command: commandId('runCommand') };
  }
  const tooltip = 'Choose tests or a script to run with tracing';
  return {
    title: 'Run…',
    tooltip,
    command: commandId('chooseRun'),
    arguments: [file, functionName],
  };
}

/**
 * Such as `3 calls · 1.2 ms · 1 threw`. One function can have several totals, because OCaml's
 * `function` records each of its cases apart.
 */
export function callCountLens(trace: vscode.Uri, totals: FunctionCalls[]): vscode.Command {
  const sumOf = (field: 'calls' | 'totalNs' | 'threw'): number =>
    totals.reduce((sum, total) => sum + total[field], 0);
  const callCount = sumOf('calls');
  const throwCount = sumOf('threw');
  const noun = callCount === 1 ? 'call' : 'calls';
  const soFar = totals[0]?.isPartial ? ' so far' : '';
  const parts = [`${callCount.toLocaleString()} ${noun}${soFar}`, roundDuration(sumOf('totalNs'))];
  if (throwCount > 0) parts.push(`${throwCount.toLocaleString()} threw`);
  return {
    title: parts.join(' · '),
    tooltip: `Show these calls in ${vscode.workspace.asRelativePath(trace)}`,
    command: commandId('showCalls'),
    arguments: [trace, totals.map(({ place }) => place)],
  };
}
