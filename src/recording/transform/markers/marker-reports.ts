import type { Mark, SiteSpec } from '../../../common/model/site';
import type { Markers } from './find-markers';

/** What a file's markers ask for, so that a run can say which of them recorded nothing. */
export function marksOf(markers: Markers, sites: SiteSpec[], compileLevel: number): Mark[] {
  const written = [...(markers.file ? [markers.file] : []), ...markers.byNode.values()];
  const marks = written
    .filter(({ mode }) => mode !== 'off')
    .map(({ line, level = 1 }): Mark => {
      const own = sites.filter(({ markerLine }) => markerLine === line);
      const functions = own.filter(({ kind, slot }) => kind === 'function' && slot === 0);
      const name = own[0]?.kind === 'function' && isSole(functions) ? own[0].name : undefined;
      if (own.length > 0) return { line, name };
      return { line, emptiness: level > compileLevel ? 'compile-level' : 'nothing-to-record' };
    });
  // A file with no marker is traced by `auto` or for its logs, and counts as one mark.
  return marks.length === 0 && sites.length > 0 ? [{ line: 0 }] : marks;
}

/** Whether the first of `functions` has all the others inside it. */
function isSole([first, ...rest]: SiteSpec[]): boolean {
  return rest.every(({ endLine }) => endLine <= first!.endLine);
}
