import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, extname, resolve } from 'node:path';
import { Command } from 'commander';
import { isFile, portableRelative, withUpperCaseDrive } from '../../common/files/folders';
import { readTextFile } from '../../common/files/text-file';
import { tracesOf } from '../../common/runs/claim-file';
import { newRunId } from '../../common/runs/new-run-id';
import { clearOutput } from '../../common/runs/own-files';
import { RUN_ID, RUN_ID_VARIABLE, type RunPlan } from '../../common/runs/run-plan';
import { REPORT_VARIABLE, type RunReport } from '../../common/runs/run-report';
import { sourceAt } from '../../recording/project/resolve-source';
import { isSourcePath } from '../../recording/transform/source-kind';
import { loadExplain } from '../load-explain';
import { loadReading } from '../load-reading';
import { say } from '../output';
import { addSettingFlags, ALL_SETTINGS, settingsFrom } from '../setting-flags';
import { runProgram } from './launch';
import { RunJournal } from './run-journal';

const MAX_LISTED = 5;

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
  const followsDashes = process.argv.at(-words.length - 1) === '--';
  const isScript = !followsDashes || (isSourcePath(first) && isFile(first));
  const argv = isScript ? [process.execPath, scriptAt(first), ...args] : words;
  const id = RUN_ID.exec(process.env[RUN_ID_VARIABLE] ?? '')?.[0] ?? newRunId();
  const reportFile = process.env[REPORT_VARIABLE];
  // A run inside this one must not answer for it.
  delete process.env[REPORT_VARIABLE];
  const plan: RunPlan = {
    id,
    name: options.name ?? basename(first, extname(first)),
    command: words.join(' ').slice(0, 2000),
    root: withUpperCaseDrive(process.cwd()),
    out: options.out === undefined ? undefined : resolve(options.out),
    settings: settingsFrom(command),
    launcher: isScript ? process.pid : undefined,
  };
  if (plan.out) clearOutput(plan.out);
  const printer = options.print ? new (loadReading().LivePrinter)(() => tracesOf(plan)) : undefined;
  const journal = new RunJournal(plan);
  plan.journal = journal.path;
  const running = runProgram(argv, plan);
  // Loaded while the program's Node is starting, the explanations cost the run no time.
  const { pluginNotice } = loadExplain();
  const notice = isScript && pluginNotice(plan, argv[1]!);
  if (notice) say(notice);
  const { code, signal } = await running
    .finally(() => printer?.finish())
    .then((ending) => (report(plan, journal, reportFile), ending))
    .finally(() => journal.close());
  if (signal) process.kill(process.pid, signal);
  process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 0);
}

function scriptAt(given: string): string {
  const path = resolve(given);
  const script = isFile(path) ? path : (sourceAt(path) ?? given);
  readTextFile(script);
  return script;
}

function report(plan: RunPlan, journal: RunJournal, reportFile: string | undefined): void {
  const traces = tracesOf(plan).map((path) => portableRelative(plan.root, path));
  const rest = traces.length - MAX_LISTED;
  const listed = `${traces.slice(0, MAX_LISTED).join(', ')}${rest > 0 ? ` and ${rest} more` : ''}`;
  say(traces.length === 0 ? 'no trace was written.' : `wrote ${listed}`);
  const reasons = journal.conclude(traces.length > 0);
  if (reportFile) writeFileSync(reportFile, JSON.stringify({ reasons } satisfies RunReport));
}
