// `typetrace run`. This process is the launcher: it stays as the program's parent, and when the
// program has ended it says which traces were written, or why there are none.
import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, extname, resolve } from 'node:path';
import { Command } from 'commander';
import { isFile, withUpperCaseDrive } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { tracesOf } from '../../common/runs/claim-file';
import { displayPath } from '../../common/runs/display-path';
import { newRunId } from '../../common/runs/new-run-id';
import { clearOutput } from '../../common/runs/own-files';
import { RUN_ID, RUN_ID_VARIABLE, type RunPlan } from '../../common/runs/run-plan';
import { REPORT_VARIABLE, type RunReport } from '../../common/runs/run-report';
import { redactedCommand } from '../../common/secrets/command-line';
import { sourceAt } from '../../recording/project/resolve-source';
import { isSourcePath } from '../../recording/transform/source-kind';
import { loadExplain, loadReading } from '../lazy-bundles';
import { say } from '../output';
import { addSettingFlags, ALL_SETTINGS, settingsFrom } from '../setting-flags';
import { runProgram, type ProgramExit } from './launch';
import { RunJournal } from './run-journal';

const MAX_LISTED_TRACES = 5;
const MAX_COMMAND_LENGTH = 2000;
/** A shell reports death by a signal as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

interface RunOptions {
  out?: string;
  name?: string;
  print?: boolean;
}

export function runCommand(): Command {
  const command = new Command('run')
    .description('Run a script, or after -- any command, and record its marked code.')
    .usage('[options] (SCRIPT [ARGS] | -- COMMAND)')
    .argument('<SCRIPT...>')
    .option('--out <FILE>', 'Write here, not to .typetrace/<name>_<N>.db.')
    .option('--name <NAME>', "The run's name; by default the script's or the command's.")
    .option('--print', 'Also print the entries to stderr as they happen.')
    .addHelpText(
      'after',
      '\nExamples:\n  typetrace run app.ts --port 80\n  typetrace run --level 2 -- npm test',
    )
    .passThroughOptions()
    .action(run);
  return addSettingFlags(command, ALL_SETTINGS);
}

async function run(words: string[], options: RunOptions, command: Command): Promise<void> {
  const [first = '', ...args] = words;
  // Commander drops the `--`, so we look for it in the original arguments.
  const followsDashes = process.argv.at(-words.length - 1) === '--';
  const isScript = !followsDashes || (isSourcePath(first) && isFile(first));
  const script = isScript ? findScript(first) : undefined;
  const reportFile = process.env[REPORT_VARIABLE];
  // If the program starts a run of its own, that run must not write our report.
  delete process.env[REPORT_VARIABLE];
  const settings = settingsFrom(command);
  const plan: RunPlan = {
    id: RUN_ID.exec(process.env[RUN_ID_VARIABLE] ?? '')?.[0] ?? newRunId(),
    name: options.name ?? basename(first, extname(first)),
    command: redactedCommand(words, settings.redact).slice(0, MAX_COMMAND_LENGTH),
    root: withUpperCaseDrive(process.cwd()),
    out: options.out === undefined ? undefined : resolve(options.out),
    settings,
    launcher: isScript ? process.pid : undefined,
  };
  if (plan.out) clearOutput(plan.out);
  const printer = options.print ? new (loadReading().LivePrinter)(() => tracesOf(plan)) : undefined;
  const journal = new RunJournal(plan);
  plan.journal = journal.path;

  const running = runProgram(script ? [process.execPath, script, ...args] : words, plan);
  // We load this bundle while the program's Node is starting, so that it costs the run no time.
  const { pluginNotice } = loadExplain();
  const notice = script && pluginNotice(plan, script);
  if (notice) say(notice);

  let exit: ProgramExit;
  try {
    exit = await running.finally(() => printer?.finish());
    report(plan, journal, reportFile);
  } finally {
    journal.close();
  }
  exitLikeProgram(exit);
}

/** The extension may be left out, as in an import. Throws if there is no such file to read. */
function findScript(given: string): string {
  const path = resolve(given);
  const script = isFile(path) ? path : (sourceAt(path) ?? given);
  readTextFile(script);
  return script;
}

function report(plan: RunPlan, journal: RunJournal, reportFile: string | undefined): void {
  const traces = tracesOf(plan).map((path) => displayPath(plan, path));
  const listed = traces.slice(0, MAX_LISTED_TRACES).join(', ');
  const omitted = traces.length - MAX_LISTED_TRACES;
  if (traces.length === 0) say('no trace was written.');
  else if (omitted > 0) say(`wrote ${listed} and ${omitted} more`);
  else say(`wrote ${listed}`);
  const reasons = journal.explainRun(traces.length > 0);
  if (reportFile) writeFileSync(reportFile, JSON.stringify({ reasons } satisfies RunReport));
}

function exitLikeProgram({ code, signal }: ProgramExit): void {
  // If the launcher survives the signal (Node ignores SIGPIPE), the exit code reports the signal.
  if (signal) process.kill(process.pid, signal);
  process.exitCode = signal ? SIGNAL_EXIT_BASE + constants.signals[signal] : (code ?? 0);
}
