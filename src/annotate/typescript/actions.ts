// All that can be done at a place in TypeScript or JavaScript.
import type ts from 'typescript';
import { findMarkers, type Markers } from '../../recording/transform/markers/find-markers';
import { Lines, parse } from '../../recording/transform/parse';
import { importsApi } from '../../recording/transform/source-kind';
import { offersOf, type ActionRequest, type Candidate, type Offer } from '../offers';
import type { Annotator } from './annotator';
import { hintsFor } from './hints';
import { logCandidates } from './log-actions';
import { markerCandidates, reword } from './marker-actions';
import { removeTracing } from './remove-tracing';
import { typeCandidates } from './type-actions';

/** `others` has the text of the other files that differ from the disk. */
export function typeScriptOffers(
  annotator: Annotator,
  request: ActionRequest,
  others: Record<string, string>,
): Promise<Offer[]> {
  const { path, text, chosen } = request;
  const unsaved = { ...others, [path]: text };
  const file = parse(path, text);
  const markers = findMarkers(file, new Lines(text));
  const candidates = [
    ...hintFixes(annotator, file, markers, request, unsaved),
    ...typeCandidates(annotator, file, request, unsaved),
    ...markerCandidates(file, markers, request),
    ...logCandidates(annotator.service, file, request, unsaved),
  ];
  if (markers.written.length > 0 || importsApi(text)) {
    const make = (): Partial<Offer> => removeTracing(file, markers);
    const title = 'Remove all tracing from this file';
    candidates.push({ id: 'removeTracing', title, isDeferred: true, make });
  }
  return offersOf(candidates, chosen);
}

function hintFixes(
  annotator: Annotator,
  file: ts.SourceFile,
  markers: Markers,
  request: ActionRequest,
  unsaved: Record<string, string>,
): Candidate[] {
  const written = markers.written.filter(
    ({ start, end }) => start <= request.end && request.start <= end,
  );
  const [hint] = hintsFor(written);
  if (!hint) return [];
  const withWords = (
    argument: string,
    title: string,
    change: (words: string[]) => string[],
  ): Candidate => ({
    id: 'fixMarker',
    argument,
    title,
    make: () => reword(file.text, hint.written, change),
  });
  if (hint.lacks === 'logs') {
    return [
      withWords('debug', 'Record annotated values (debug)', (words) =>
        words.filter((one) => one !== 'diagn'),
      ),
    ];
  }
  const { pos: start, end } = hint.written.target!;
  const whole = { ...request, start, end, chosen: { id: 'addSelectionTypes' as const } };
  const addTypes = typeCandidates(annotator, file, whole, unsaved).find(
    ({ id }) => id === whole.chosen.id,
  )!;
  return [
    {
      ...addTypes,
      id: 'fixMarker',
      argument: 'types',
      title: 'Add types to everything that is marked',
    },
    withWords('all', 'Record unannotated values too (all)', (words) => [...words, 'all']),
  ];
}
