// What the editor shows about a marked file.
import type { Problem } from '../../common/model/problem';
import type { SiteRecord } from '../../common/model/site';
import { instrument, type InstrumentOptions } from '../../recording/transform/instrument';
import { Lines } from '../../recording/transform/parse';
import { hintsFor } from './hints';

export interface Survey {
  problems: Problem[];
  sites: SiteRecord[];
  /** The instrumented text, without the table of sites and the copy of the source at its end. */
  code: string;
}

export function survey(source: string, options: InstrumentOptions): Survey {
  const { code, problems, sites, markers } = instrument(source, { ...options, isSketch: true });
  const hints = hintsFor(markers?.written ?? []);
  const lines = new Lines(hints.length > 0 ? source : '');
  const hinted = hints.map(({ written: { start, end }, message }) => ({
    range: lines.range(start, end),
    message,
    isHint: true,
  }));
  return { problems: [...problems, ...hinted], sites, code };
}
