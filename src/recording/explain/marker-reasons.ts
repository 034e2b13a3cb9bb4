// Reasons that lie in single markers: their files were loaded, but they recorded nothing.
import { ANONYMOUS_NAME, type HidingSetting, type MarkerReport } from '../../common/model/site';
import { displayPath } from '../../common/runs/display-path';
import type { Reason } from '../../common/runs/run-report';
import type { Settings } from '../../common/settings/settings';
import type { EventOf, ObservedRun } from './observed-run';
import { listOf } from './wording';

type Cause = HidingSetting | NonNullable<MarkerReport['emptiness']> | 'never-called';

/** One reason for each cause, which names all the markers that it applies to. */
export function markerReasons(run: ObservedRun, hasTrace: boolean): Reason[] {
  const hasLevelChanged = run.hasEvent('level-changed');
  const reachedByPath = new Map<string, EventOf<'reached'>[]>();
  for (const event of run.events('reached')) addTo(reachedByPath, event.path, event);

  const namesByCause = new Map<Cause, string[]>();
  for (const { path, marks, missed = [] } of run.loadedSources.values()) {
    for (const mark of marks) {
      // Line 0 stands for a file with no marker. `auto` matches many of those, and as long as the
      // run has recorded something, it is no surprise that some of them have not.
      if (mark.line === 0 && hasTrace) continue;
      const reached = reachedByPath.get(path)?.filter(({ line }) => line === mark.line) ?? [];
      const cause = causeOf(mark, reached, hasLevelChanged);
      // Code that the compiler rewrote too much may well have been called, and has its own reason.
      const isRewritten = missed.some(({ markerLine }) => markerLine === mark.line);
      if (!cause || (cause === 'never-called' && isRewritten)) continue;
      addTo(namesByCause, cause, nameOf(run, path, mark));
    }
  }
  return [...namesByCause].map(([cause, names]) => reasonFor(cause, names, run.plan.settings));
}

function addTo<Key, Value>(groups: Map<Key, Value[]>, key: Key, value: Value): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** Why the marker recorded nothing, or undefined if it may have recorded. */
function causeOf(
  mark: MarkerReport,
  reached: EventOf<'reached'>[],
  hasLevelChanged: boolean,
): Cause | undefined {
  if (mark.emptiness) return mark.emptiness;
  if (reached.length === 0) return 'never-called';
  const mayHaveRecorded = reached.some(
    ({ hiddenBy }) => !hiddenBy || (hiddenBy === 'level' && hasLevelChanged),
  );
  return mayHaveRecorded ? undefined : reached[0]!.hiddenBy;
}

function nameOf(run: ObservedRun, path: string, { name, line }: MarkerReport): string {
  const file = displayPath(run.plan, path);
  const place = line > 0 ? `${file}:${line}` : file;
  if (name !== undefined && name !== ANONYMOUS_NAME) return `\`${name}\` (${place})`;
  return line > 0 ? `the traced code at ${place}` : `the traced code in ${place}`;
}

function reasonFor(cause: Cause, names: string[], settings: Settings): Reason {
  const list = listOf(names);
  const subject = list.replace(/^the /, 'The ');
  const were = names.length === 1 ? 'was' : 'were';
  const it = names.length === 1 ? 'it' : 'them';
  const quoted = (patterns: string[]): string => listOf(patterns.map((pattern) => `"${pattern}"`));
  const hidden = (text: string): Reason => ({ kind: 'hidden', text });
  switch (cause) {
    case 'never-called':
      return {
        kind: 'never-called',
        text: `${subject} ${were} loaded but never called. Run a script or a test that calls ${it}.`,
      };
    case 'nothing-to-record':
      return {
        kind: 'no-marker',
        text: `There is nothing to record in ${list}. Add a type annotation or a log, or the marker word \`all\`.`,
      };
    case 'level':
      return hidden(`The level is ${settings.level}, which hid ${list}. Raise it with --level.`);
    case 'compile-level':
      return hidden(
        `The compile level is ${settings.compileLevel}, which hid ${list}. Raise it with --compile-level.`,
      );
    case 'include':
      return hidden(
        `The filter --include ${quoted(settings.include)} hid ${list}. It has to match "file/name", such as "src/shop.ts/add".`,
      );
    case 'exclude':
      return hidden(
        `The filter --exclude ${quoted(settings.exclude)} hid ${list}. Narrow it, or leave it out.`,
      );
  }
}
