// The actions that add, correct, change and remove `@trace` markers.
import ts from 'typescript';
import { MODES } from '../../common/settings/marker-words';
import type {
  MarkerComment,
  MarkerCorrection,
  Markers,
} from '../../recording/transform/markers/find-markers';
import { isPreamble, isUntraceable } from '../../recording/transform/syntax/nodes';
import {
  setLevelAction,
  type ActionRequest,
  type ActionResult,
  type AvailableAction,
} from '../code-actions';
import { beforeSpaces, deletion } from '../text-edits';
import { addTags, removeFromComment } from './comments';
import { commentHostOf, functionAround, functionDeclaredBy, nodeAround, titleOf } from './nodes';
import { canBeRecorded, targetAt, targetsIn } from './type-targets';

/** A word may have spaces after its commas, as in `skip=a, b`. */
const WORD = /(?:[^\s,]|,\s*)+/g;

export function markerActions(
  file: ts.SourceFile,
  markers: Markers,
  { start, end }: ActionRequest,
): AvailableAction[] {
  const node = nodeAround(file, start);
  const underCursor = markers.comments.find(
    ({ comment }) => comment.pos <= start && start <= comment.end,
  );
  const current = underCursor ?? activeMarker(markers, node);
  const corrections = markers.corrections.filter(
    (correction) => correction.start <= end && start <= correction.end,
  );
  const isOnMarker = underCursor !== undefined || corrections.length > 0;
  return [
    ...corrections.map((correction) => correctionAction(file.text, correction)),
    ...(current?.target ? skipActions(file, current, start) : []),
    ...(isOnMarker ? [] : addActions(markers, node)),
    ...(current ? changeActions(file.text, current) : []),
  ];
}

/** Replaces the words after a marker's tag with what `change` makes of them. */
export function changeWords(
  text: string,
  { wordsStart, end }: MarkerComment,
  change: (words: string[]) => string[],
): ActionResult {
  const words = change(text.slice(wordsStart, end).match(WORD) ?? []);
  return { edits: [{ start: wordsStart, end, text: words.map((word) => ` ${word}`).join('') }] };
}

/** The innermost marker around `start`. */
function activeMarker({ comments }: Markers, start: ts.Node): MarkerComment | undefined {
  for (let node: ts.Node | undefined = start; node; node = node.parent) {
    const found = comments.find(({ target }) => target === node);
    if (found) return found;
  }
  return undefined;
}

function correctionAction(source: string, { start, end, text }: MarkerCorrection): AvailableAction {
  const edit = text ? { start, end, text } : deletion(beforeSpaces(source, start), end);
  return {
    id: 'fixMarker',
    title: text ? `Change to "${text}"` : `Remove "${source.slice(start, end)}"`,
    resolve: () => ({ edits: [edit] }),
  };
}

/** Marks the function at the cursor or, outside any function, the top-level statement. */
function addActions({ byNode }: Markers, node: ts.Node): AvailableAction[] {
  const fn = functionAround(node);
  const host = fn ? commentHostOf(fn) : ts.findAncestor(node, isTopLevelStatement);
  if (!host || isUntraceable(host) || isPreamble(host)) return [];
  if (byNode.has(host) || (fn && byNode.has(fn))) return [];
  const statementTitle = ts.isClassLike(host) ? 'this class' : 'this statement';
  const title = `Trace ${fn ? titleOf(fn) : statementTitle}`;
  return [{ id: 'addMarker', title, resolve: () => ({ edits: [addTags(host, ['@trace'])] }) }];
}

function isTopLevelStatement(node: ts.Node): boolean {
  return ts.isStatement(node) && ts.isSourceFile(node.parent);
}

function changeActions(text: string, markerComment: MarkerComment): AvailableAction[] {
  const { marker, comment, target, start, wordsStart } = markerComment;
  const fn = target && !ts.isSourceFile(target) ? functionDeclaredBy(target) : undefined;
  const subject = fn
    ? `the marker of ${titleOf(fn)}`
    : `the ${text.slice(start, wordsStart)} marker`;
  const remove: AvailableAction = {
    id: 'removeMarker',
    title: `Remove ${subject}`,
    resolve: () => ({ edits: [removeFromComment(text, comment, [markerComment])] }),
  };
  if (!target) return [remove];
  const otherModes = MODES.filter((mode) => mode !== marker.mode && mode !== 'off');
  const switchModes = otherModes.map((mode): AvailableAction => ({
    id: 'setMode',
    argument: mode,
    title: `Switch ${subject} to ${mode}`,
    resolve: () => changeWords(text, markerComment, (words) => withMode(words, mode)),
  }));
  const setLevel = setLevelAction(subject, (level) =>
    changeWords(text, markerComment, (words) => withLevel(words, level)),
  );
  return [...switchModes, setLevel, remove];
}

/** `debug` is the default, so it is not written. */
function withMode(words: string[], mode: string): string[] {
  const others = words.filter((word) => !isMode(word));
  return mode === 'debug' ? others : [mode, ...others];
}

function withLevel(words: string[], level: string): string[] {
  const others = words.filter((word) => !isMode(word) && !/^\d+$/.test(word));
  return [...words.filter(isMode), level, ...others];
}

function isMode(word: string): boolean {
  return MODES.some((mode) => mode === word);
}

/**
 * Toggles `skip=` for the name at the cursor, which stops its recording but keeps its annotation.
 */
function skipActions(
  file: ts.SourceFile,
  markerComment: MarkerComment,
  offset: number,
): AvailableAction[] {
  const { skip: skipped = [], all, mode } = markerComment.marker;
  if (mode !== 'debug' && mode !== 'track') return [];
  const target = targetAt(targetsIn(markerComment.target!), offset);
  if (!target || !canBeRecorded(target) || !(target.isAnnotated || all)) return [];
  const { names, label } = target;
  if (names.length === 0) return [];
  const isSkipped = names.every((name) => skipped.includes(name));
  const newSkipped = isSkipped
    ? skipped.filter((name) => !names.includes(name))
    : [...new Set([...skipped, ...names])];
  const withNewSkip = (words: string[]): string[] => {
    const others = words.filter((word) => !word.startsWith('skip='));
    return newSkipped.length > 0 ? [...others, `skip=${newSkipped.join(',')}`] : others;
  };
  const title = isSkipped
    ? `Record ${label} again`
    : `Stop recording ${label} (skip=${names.join(',')})`;
  const resolve = (): ActionResult => changeWords(file.text, markerComment, withNewSkip);
  return [{ id: 'toggleSkip', title, resolve }];
}
