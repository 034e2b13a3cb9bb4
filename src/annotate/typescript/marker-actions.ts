import ts from 'typescript';
import { MAX_LEVEL } from '../../common/model/site';
import { MODES } from '../../common/settings/marker-words';
import {
  isPreamble,
  type Markers,
  type WrittenMarker,
} from '../../recording/transform/markers/find-markers';
import { isInert } from '../../recording/transform/syntax/nodes';
import type { ActionRequest, Candidate, Offer } from '../offers';
import { beforeSpaces } from '../text-edits';
import { addTags, removeFromComment } from './comments';
import { functionAround, functionDeclaredBy, hostOf, nodeAround, titleOf } from './nodes';
import { isRecorded, siteAt, sitesIn } from './type-targets';

export function markerCandidates(
  file: ts.SourceFile,
  markers: Markers,
  { start, end }: ActionRequest,
): Candidate[] {
  const node = nodeAround(file, start);
  const pointedAt = markers.written.find(
    ({ comment }) => comment.pos <= start && start <= comment.end,
  );
  const written = pointedAt ?? markerOver(markers, node);
  const corrections = markers.corrections.filter((one) => one.start <= end && start <= one.end);
  return [
    ...corrections.map((one) => correct(file.text, one)),
    ...(written?.target ? skip(file, written, start) : []),
    ...(pointedAt || corrections.length > 0 ? [] : add(markers, node)),
    ...(written ? alter(file.text, written) : []),
  ];
}

/** The marker that is in force at `node`. */
export function markerOver({ written }: Markers, node: ts.Node): WrittenMarker | undefined {
  for (let at: ts.Node | undefined = node; at; at = at.parent) {
    const found = written.find(({ target }) => target === at);
    if (found) return found;
  }
  return undefined;
}

function correct(source: string, { start, end, text }: Markers['corrections'][number]): Candidate {
  return {
    id: 'fixMarker',
    title: text ? `Change to "${text}"` : `Remove "${source.slice(start, end)}"`,
    make: () => ({ edits: [{ start: text ? start : beforeSpaces(source, start), end, text }] }),
  };
}

function add({ byNode }: Markers, node: ts.Node): Candidate[] {
  const fn = functionAround(node);
  const isTop = (one: ts.Node): boolean => ts.isStatement(one) && ts.isSourceFile(one.parent);
  const host = fn ? hostOf(fn) : ts.findAncestor(node, isTop);
  if (!host || isInert(host) || isPreamble(host) || byNode.has(host) || (fn && byNode.has(fn)))
    return [];
  const title = `Trace ${fn ? titleOf(fn) : ts.isClassLike(host) ? 'this class' : 'this statement'}`;
  return [{ id: 'addMarker', title, make: () => ({ edits: [addTags(host, ['@trace'])] }) }];
}

function alter(text: string, written: WrittenMarker): Candidate[] {
  const { marker, comment, target } = written;
  const fn = target && !ts.isSourceFile(target) ? functionDeclaredBy(target) : undefined;
  const subject = fn
    ? `the marker of ${titleOf(fn)}`
    : `the ${text.slice(written.start, written.wordsStart)} marker`;
  const remove: Candidate = {
    id: 'removeMarker',
    title: `Remove ${subject}`,
    make: () => ({ edits: [removeFromComment(text, comment, [written])] }),
  };
  if (!target) return [remove];
  const isMode = (word: string): boolean => MODES.some((mode) => mode === word);
  const modes = MODES.filter((mode) => mode !== marker.mode && mode !== 'off').map(
    (mode): Candidate => ({
      id: 'setMode',
      argument: mode,
      title: `Switch ${subject} to ${mode}`,
      make: () =>
        reword(text, written, (words) => [
          ...(mode === 'debug' ? [] : [mode]),
          ...words.filter((word) => !isMode(word)),
        ]),
    }),
  );
  const setLevel = (level = ''): Partial<Offer> =>
    /^[1-9]$/.test(level)
      ? reword(text, written, (words) => [
          ...words.filter(isMode),
          level,
          ...words.filter((word) => !isMode(word) && !/^\d+$/.test(word)),
        ])
      : { whyNot: `A level is from 1 to ${MAX_LEVEL}.` };
  const title = `Change the level of ${subject}…`;
  return [...modes, { id: 'setLevel', title, isDeferred: true, make: setLevel }, remove];
}

/** For a name whose annotation is needed, or that `all` would record. */
function skip(file: ts.SourceFile, written: WrittenMarker, offset: number): Candidate[] {
  const { skip: skipped = [], all, mode } = written.marker;
  const site = siteAt(sitesIn(written.target!), offset);
  const isOn = site && (site.isAnnotated || all) && (mode === 'debug' || mode === 'track');
  if (!isOn || !isRecorded(site) || site.names.length === 0) return [];
  const { names, label } = site;
  const isSkipped = names.every((name) => skipped.includes(name));
  const list = isSkipped
    ? skipped.filter((name) => !names.includes(name))
    : [...new Set([...skipped, ...names])];
  const change = (words: string[]): string[] => [
    ...words.filter((word) => !word.startsWith('skip=')),
    ...(list.length > 0 ? [`skip=${list.join(',')}`] : []),
  ];
  const title = isSkipped
    ? `Record ${label} again`
    : `Stop recording ${label} (skip=${names.join(',')})`;
  return [{ id: 'toggleSkip', title, make: () => reword(file.text, written, change) }];
}

export function reword(
  text: string,
  { wordsStart: start, end }: WrittenMarker,
  change: (words: string[]) => string[],
): Partial<Offer> {
  const words = change(text.slice(start, end).match(/(?:[^\s,]|,\s*)+/g) ?? []);
  return { edits: [{ start, end, text: words.map((word) => ` ${word}`).join('') }] };
}
