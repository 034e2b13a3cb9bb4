import bytes from 'bytes';
import { formatDuration } from '../../common/model/duration';
import type { OverBudgetSite } from '../../common/model/run-info';
import { oneLine } from '../analysis/one-line';
import { statsOf, type Stats } from '../analysis/stats';
import { defineCommand, TRACE_PARAMETER } from './command';
import { tableLines } from './text-table';
import { summarizeTrace, type TraceSummary } from './trace-summary';

const MAX_FUNCTIONS = 10;
/** A test's title, or a logged expression, can be far longer than a column should be. */
const MAX_NAME_LENGTH = 40;

export const STATS = defineCommand({
  name: 'stats',
  summary: 'Describe a run: its size, how it ended, and the functions that took the most time.',
  examples: ['run_1.db', 'run_1.db --format=json'],
  parameters: TRACE_PARAMETER,
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const { functions: allFunctions, elapsedNs, ...counts } = statsOf(trace, context.onProgress);
    const functions = allFunctions.slice(0, MAX_FUNCTIONS);
    const summary = summarizeTrace(args.trace, trace.run);
    const { overBudget } = trace.run;
    const text = (): string => {
      const lines = factLines(summary, elapsedNs, counts);
      const hasTimes = elapsedNs !== undefined;
      if (functions.length > 0) lines.push('', ...functionLines(functions, { hasTimes }));
      if (overBudget) lines.push('', ...overBudgetLines(overBudget));
      return lines.join('\n');
    };
    const json = (): object => ({ ...summary, ...counts, elapsedNs, functions, overBudget });
    return { items: [{ text, json }], isSingle: true };
  },
});

/** A line for each fact that is known. */
function factLines(
  summary: TraceSummary,
  elapsedNs: number | undefined,
  { writes, skippedWrites, mutations, outputs, unfinished, ...counts }: Omit<Stats, 'functions'>,
): string[] {
  const facts = {
    file: summary.file,
    format: summary.format,
    name: summary.name,
    command: summary.command,
    started: summary.startedAt,
    ending: summary.ending,
    size: bytes.format(summary.bytes),
    elapsed: elapsedNs === undefined ? undefined : durationText(elapsedNs),
    ...counts,
    // Only our own format has these, from version 3 on.
    writes: skippedWrites ? `${writes}, and ${skippedWrites} not kept` : writes || undefined,
    mutations: mutations || undefined,
    outputs: outputs || undefined,
    unfinished,
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return tableLines(known.map(([name, value]) => [name, oneLine(String(value))]));
}

function functionLines(
  functions: Stats['functions'],
  { hasTimes }: { hasTimes: boolean },
): string[] {
  const header = ['function', 'calls', 'total', 'self', 'source'];
  const rows = functions.map(({ name, calls, totalNs, selfNs, place }) => [
    oneLine(name, MAX_NAME_LENGTH),
    String(calls),
    hasTimes ? durationText(totalNs) : '',
    hasTimes ? durationText(selfNs) : '',
    place,
  ]);
  return tableLines([header, ...rows], { rightAligned: [1, 2, 3] });
}

function overBudgetLines(sites: OverBudgetSite[]): string[] {
  const rows = sites.map(({ name, fullValues, path, line }) => [
    oneLine(name, MAX_NAME_LENGTH) || '(log)',
    String(fullValues),
    oneLine(`${path}:${line}`),
  ]);
  return tableLines([['over budget', 'values in full', 'source'], ...rows], { rightAligned: [1] });
}

function durationText(ns: number): string {
  return formatDuration(Math.round(ns));
}
