// Markers in files that were loaded, under which nothing was recorded.
import type { Mark } from '../../common/model/site';
import type { HiddenBy } from '../../common/runs/journal';
import type { Reason } from '../../common/runs/run-report';
import type { Settings } from '../../common/settings/settings';
import { listOf, type Facts } from './observed-run';

type Cause = HiddenBy | NonNullable<Mark['emptiness']> | 'never-called';

export function markerReasons(facts: Facts, hasTrace: boolean): Reason[] {
  const byCause = new Map<Cause, string[]>();
  const add = (cause: Cause, name: string): unknown =>
    byCause.set(cause, [...(byCause.get(cause) ?? []), name]);
  const reachedIn = new Map<string, { line: number; hiddenBy?: HiddenBy }[]>();
  for (const event of facts.all('reached')) {
    if (!reachedIn.get(event.path)?.push(event)) reachedIn.set(event.path, [event]);
  }
  for (const { path, marks, missed = [] } of facts.loaded.values()) {
    // Of the many files that `auto` matches, it is no news that some have not run.
    for (const mark of marks.filter(({ line }) => line > 0 || !hasTrace)) {
      const reached = reachedIn.get(path)?.filter(({ line }) => line === mark.line) ?? [];
      // What the compiler rewrote has a reason of its own, and may well have run.
      const isRewritten = missed.some(({ markerLine }) => markerLine === mark.line);
      const cause = causeOf(mark, reached, facts.has('level-changed'));
      if (cause && !(isRewritten && cause === 'never-called'))
        add(cause, nameOf(facts, path, mark));
    }
  }
  return [...byCause].map(([cause, names]) => reasonFor(cause, names, facts.plan.settings));
}

function causeOf(
  mark: Mark,
  reached: { hiddenBy?: HiddenBy }[],
  hasLevelChanged: boolean,
): Cause | undefined {
  if (mark.emptiness) return mark.emptiness;
  if (reached.length === 0) return 'never-called';
  const mayHaveRecorded = reached.some(
    ({ hiddenBy }) => !hiddenBy || (hiddenBy === 'level' && hasLevelChanged),
  );
  return mayHaveRecorded ? undefined : reached[0]!.hiddenBy;
}

function nameOf(facts: Facts, path: string, { name, line }: Mark): string {
  const place = line > 0 ? `${facts.shown(path)}:${line}` : facts.shown(path);
  const isNamed = name !== undefined && name !== '(anonymous)';
  return isNamed ? `\`${name}\` (${place})` : `the traced code ${line > 0 ? 'at' : 'in'} ${place}`;
}

function reasonFor(cause: Cause, names: string[], settings: Settings): Reason {
  const list = listOf(names);
  const subject = list.replace(/^the /, 'The ');
  const [were, it] = names.length === 1 ? ['was', 'it'] : ['were', 'them'];
  const quoted = (patterns: string[]): string => listOf(patterns.map((one) => `"${one}"`));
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
