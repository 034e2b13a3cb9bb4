// The code that test runners and loaders have run. They keep their source maps from Node, so this
// is where a recorded stack finds them.
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { SafeMap } from '../../platforms/node/builtins';
import { isInNodeModules } from '../../project/project';
import { needsCompiling } from '../../transform/source-kind';

export interface LoadedScript {
  /** The code before trace code was added. */
  code: string;
  /** The JSON of its source map, if the code does not link to that. */
  mapText?: string;
  /** How far a test runner's wrapper has moved the first line. */
  firstColumn?: number;
}

const scriptsByPath = new SafeMap<string, LoadedScript>();
/** How many times a script has been loaded again, as happens in a watch mode. */
export let reloadCount = 0;
/** The two ends of a channel from Node's thread for module hooks to the program's thread. */
let sendingPort: MessagePort | undefined;
let receivingPort: MessagePort | undefined;

export function sendScriptsTo(port: MessagePort): void {
  sendingPort = port;
}

export function receiveScriptsFrom(port: MessagePort): void {
  receivingPort = port;
}

export function noteScript(path: string, script: LoadedScript): void {
  if (isInNodeModules(path)) return;
  if (scriptsByPath.has(path)) reloadCount++;
  scriptsByPath.set(path, script);
  // The program's thread can read any other script from its file.
  if (needsCompiling(path)) sendingPort?.postMessage([path, script]);
}

export function loadedScriptAt(path: string): LoadedScript | undefined {
  while (receivingPort) {
    const received = receiveMessageOnPort(receivingPort);
    if (!received) break;
    scriptsByPath.set(...(received.message as [string, LoadedScript]));
  }
  return scriptsByPath.get(path);
}
