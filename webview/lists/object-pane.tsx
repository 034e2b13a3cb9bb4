import type { VNode } from 'preact';
import { COMMANDS } from '../commands';
import { explorer } from '../explorer-model';
import { phrasesOfEntry } from '../text/entry-phrases';
import { CommandButton } from '../toolbar';
import { view } from '../view-state';
import { goToLineOf, subjectOf } from './appearances';
import { LineList } from './line-list';

/** Each entry in which one object appears, with the value that the object had then. */
export function ObjectPane(): VNode | null {
  const object = view.listedObject;
  if (!object) return null;
  return (
    <LineList
      key={object.identity}
      subject={subjectOf(object)}
      title={`The same object as ${object.name}`}
      noun="appearance"
      emptyText="This object does not appear in the trace."
      phrasesOf={(line) => phrasesOfEntry(line)}
      onOpen={(line, total) => explorer.tree.enqueue(() => goToLineOf(object, line, total))}
    >
      <CommandButton
        command={{ ...COMMANDS.details, title: 'Back to the Details', isOn: undefined }}
        icon="close"
      />
    </LineList>
  );
}
