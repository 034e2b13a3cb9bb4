// Turns an error's stack into frames that point at the source.
import { isAbsolute, relative, sep } from 'node:path';
import { DIST_FOLDER } from '../../../../common/bundles/dist';
import type { StackFrame } from '../../../../common/model/value';
import { execRegExp, indexOf, SafeMap, slice, toNumber } from '../../../runtime/builtins';
import { ownValue } from '../../../runtime/properties';
import { defaultPlan } from '../default-plan';
import { keepingLastMatch } from '../last-match';
import { rawStackOf } from './raw-stack';
import { mappingVersion, pathOfScript, sourcePositionOf } from './source-positions';

const MAX_FRAMES = 50;
const MAX_KNOWN_FRAMES = 10_000;
/** A longer frame is no place in a file. It may be a `data:` URL, which holds a whole module. */
const MAX_FRAME_LENGTH = 1000;

/** `name (script:line:column)`, or else the place alone. Either may follow `async`. */
const NAMED_FRAME = /^(.*?) \((.*):(\d+):(\d+)\)$/;
const NAMELESS_FRAME = /^(async(?= )|) ?(.*):(\d+):(\d+)$/;
const FRAME_LINE = /^\s+at (.*)/;

/** Mapping a frame is slow, and most frames recur. The keys are frames as V8 words them. */
const knownFrames = new SafeMap<string, StackFrame | undefined>();
let knownVersion = 0;

/** Leaves out our own frames and those of Node's internals. */
export function readStack(error: object): StackFrame[] | undefined {
  const raw = rawStackOf(error);
  if (raw === undefined) return undefined;
  if (typeof raw !== 'string') return framesOf(raw, knownFrameOf);
  return keepingLastMatch(() =>
    framesOf(frameTextsIn(raw, ownValue(error, 'message')), (text) => frameOf(text, true)),
  );
}

function framesOf(texts: string[], read: (text: string) => StackFrame | undefined): StackFrame[] {
  const frames: StackFrame[] = [];
  for (let i = 0; i < texts.length && frames.length < MAX_FRAMES; i++) {
    const frame = texts[i]!.length <= MAX_FRAME_LENGTH && read(texts[i]!);
    if (frame) frames[frames.length] = frame;
  }
  return frames;
}

function knownFrameOf(text: string): StackFrame | undefined {
  if (knownVersion !== mappingVersion() || knownFrames.size > MAX_KNOWN_FRAMES) knownFrames.clear();
  knownVersion = mappingVersion();
  if (knownFrames.has(text)) return knownFrames.get(text);
  const frame = keepingLastMatch(() => frameOf(text, false));
  knownFrames.set(text, frame);
  return frame;
}

/** The first run of frames after the message, which may itself quote another stack. */
function frameTextsIn(stack: string, message: unknown): string[] {
  const messageAt = typeof message === 'string' ? indexOf(stack, message) : -1;
  const texts: string[] = [];
  let end = indexOf(stack, '\n', messageAt < 0 ? 0 : messageAt + (message as string).length);
  while (end >= 0) {
    const start = end + 1;
    end = indexOf(stack, '\n', start);
    const text = execRegExp(FRAME_LINE, slice(stack, start, end < 0 ? undefined : end))?.[1];
    if (text !== undefined) texts[texts.length] = text;
    else if (texts.length > 0) break;
  }
  return texts;
}

function frameOf(text: string, isFormatted: boolean): StackFrame | undefined {
  const match = execRegExp(NAMED_FRAME, text) ?? execRegExp(NAMELESS_FRAME, text);
  // Such as `Array.map (<anonymous>)`.
  if (!match) return { name: text, path: '', line: 0, column: 0 };
  const name = match[1]!;
  const script = match[2]!;
  if (indexOf(script, 'node:internal/') === 0) return undefined;
  if (indexOf(script, 'eval at ') === 0 || indexOf(script, 'data:') === 0) {
    return { name, path: '', line: 0, column: 0 };
  }
  const running = {
    path: pathOfScript(script),
    line: toNumber(match[3]),
    column: toNumber(match[4]) - 1,
  };
  if (!isAbsolute(running.path)) return { name, ...running };
  if (indexOf(running.path, DIST_FOLDER + sep) === 0) return undefined;
  const source = sourcePositionOf(running, script);
  // In a formatted stack, a position in a file that is its own source has been mapped already.
  const { path, line, column } = isFormatted && source.path === running.path ? running : source;
  return { name, path: isAbsolute(path) ? storedPathOf(path) : path, line, column };
}

/** The same as `portableRelative`, with no method of strings or arrays that the program can patch. */
function storedPathOf(path: string): string {
  const fromRoot = relative(defaultPlan().root, path);
  let stored = '';
  for (let i = 0; i < fromRoot.length; i++) stored += fromRoot[i] === sep ? '/' : fromRoot[i];
  return stored;
}
