import type { VNode } from 'preact';
import type { ListLine, ListSubject } from '../../src/common/model/protocol';
import { explorer } from '../explorer-model';
import { revealLine } from '../go-to';
import { phrasesOfEntry, printedSegment, type Phrase } from '../text/entry-phrases';
import { LineList } from './line-list';
import { whyNoOutput } from './no-output';

const OUTPUT: ListSubject = { of: 'output' };

/** What the program printed, and its uncaught errors. A line leads to the call that printed it. */
export function OutputPane(): VNode {
  const { run, isRunning } = explorer.status!;
  return (
    <LineList
      subject={OUTPUT}
      title="Output"
      noun="line"
      emptyText={whyNoOutput(run, isRunning)}
      followsEnd={isRunning}
      phrasesOf={phrasesOf}
      onOpen={(line) => explorer.tree.enqueue(() => revealLine(OUTPUT, line))}
    />
  );
}

/** The icon has the level, so a line reads as it did in the terminal. */
function phrasesOf(line: ListLine): Phrase[] {
  return line.role === 'output' ? [[printedSegment(line)]] : phrasesOfEntry(line);
}
