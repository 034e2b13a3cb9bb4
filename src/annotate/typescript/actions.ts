// The entry point for the code actions in a TypeScript or JavaScript file.
import type ts from 'typescript';
import { findMarkers, type Markers } from '../../recording/transform/markers/find-markers';
import { Lines, parse } from '../../recording/transform/parse';
import { importsApi } from '../../recording/transform/source-kind';
import {
  resolveActions,
  type ActionRequest,
  type AvailableAction,
  type ResolvedAction,
} from '../code-actions';
import type { Annotator } from './annotator';
import { hintsFor } from './hints';
import { logActions } from './log-actions';
import { changeWords, markerActions } from './marker-actions';
import { removeTracing } from './remove-tracing';
import { typeActions } from './type-actions';
import type { UnsavedTexts } from './type-service';

/** `otherFiles` has the editor's text of the other files that have unsaved changes. */
export function typeScriptActions(
  annotator: Annotator,
  request: ActionRequest,
  otherFiles: UnsavedTexts,
): Promise<ResolvedAction[]> {
  const { path, text, chosen } = request;
  const unsaved = { ...otherFiles, [path]: text };
  const file = parse(path, text);
  const markers = findMarkers(file, new Lines(text));
  const actions = [
    ...hintFixes(annotator, file, markers, request, unsaved),
    ...typeActions(annotator, file, request, unsaved),
    ...markerActions(file, markers, request),
    ...logActions(annotator.service, file, request, unsaved),
  ];
  if (markers.comments.length > 0 || importsApi(text)) {
    actions.push({
      id: 'removeTracing',
      title: 'Remove all tracing from this file',
      isDeferred: true,
      resolve: () => removeTracing(file, markers),
    });
  }
  return resolveActions(actions, chosen);
}

/** The fixes for a marker at the cursor that would record no value. */
function hintFixes(
  annotator: Annotator,
  file: ts.SourceFile,
  markers: Markers,
  request: ActionRequest,
  unsaved: UnsavedTexts,
): AvailableAction[] {
  const selected = markers.comments.filter(
    ({ start, end }) => start <= request.end && request.start <= end,
  );
  const [hint] = hintsFor(selected);
  if (!hint) return [];
  const { markerComment } = hint;
  if (hint.lacks === 'logs') {
    const dropDiagn = (words: string[]): string[] => words.filter((word) => word !== 'diagn');
    const switchToDebug: AvailableAction = {
      id: 'fixMarker',
      argument: 'debug',
      title: 'Record annotated values (debug)',
      resolve: () => changeWords(file.text, markerComment, dropDiagn),
    };
    return [switchToDebug];
  }
  // Adding the types is the same as selecting the marked node and choosing `addSelectionTypes`.
  const { pos: start, end } = markerComment.target!;
  const asSelection: ActionRequest = {
    ...request,
    start,
    end,
    chosen: { id: 'addSelectionTypes' },
  };
  const addTypes = typeActions(annotator, file, asSelection, unsaved).find(
    ({ id }) => id === 'addSelectionTypes',
  )!;
  return [
    {
      ...addTypes,
      id: 'fixMarker',
      argument: 'types',
      title: 'Add types to everything that is marked',
    },
    {
      id: 'fixMarker',
      argument: 'all',
      title: 'Record unannotated values too (all)',
      resolve: () => changeWords(file.text, markerComment, (words) => [...words, 'all']),
    },
  ];
}
