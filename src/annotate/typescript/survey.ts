// Gathers what the editor shows about a file: problems with its markers, its sites, and its trace
// code.
import type { Problem } from '../../common/model/problem';
import type { SiteRecord } from '../../common/model/site';
import { instrument, type InstrumentOptions } from '../../recording/transform/instrument';
import { Lines } from '../../recording/transform/parse';
import { hintsFor, type Hint } from './hints';

export interface Survey {
  problems: Problem[];
  sites: SiteRecord[];
  /** The instrumented text, without the table of sites and the copy of the source at its end. */
  code: string;
}

export function survey(source: string, options: InstrumentOptions): Survey {
  const { code, problems, sites, markers } = instrument(source, { ...options, isPreview: true });
  const hints = hintsFor(markers?.comments ?? []);
  return { problems: [...problems, ...asProblems(hints, source)], sites, code };
}

function asProblems(hints: Hint[], source: string): Problem[] {
  if (hints.length === 0) return [];
  const lines = new Lines(source);
  return hints.map(({ markerComment: { start, end }, message }) => ({
    range: lines.range(start, end),
    message,
    isHint: true,
  }));
}
