import { Command, InvalidArgumentError } from 'commander';
import { textTree, type TextOptions } from '../export/text-tree';
import { noticesOf } from '../model/run-notices';
import { openTrace } from '../readers/open-trace';
import { printLines, say } from './output';

export function showCommand(): Command {
  return new Command('show')
    .description('Print the tree of a Typetrace or ppx_minidebug trace.')
    .argument('<TRACE>')
    .option('--values-first', "Show a scope's result in its header.")
    .option('--times', 'Show how long each scope took.')
    .option('--entry-ids', 'Start each line with the id of the scope that holds it.')
    .option('--max-depth <N>', 'Show this many levels below the roots.', wholeNumber)
    .action(show);
}

async function show(path: string, options: TextOptions): Promise<void> {
  const trace = await openTrace(path);
  try {
    await printLines(textTree(trace, options));
    noticesOf(trace.run).forEach(say);
  } finally {
    trace.close();
  }
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}
