// Goes from a value to the other places in the trace where the same object appears.
import type { ListSubject, NamedObject } from '../../src/common/model/protocol';
import { focusListSoon } from '../controls';
import { explorer } from '../explorer-model';
import { revealLine } from '../go-to';
import { host } from '../host/host';
import { update, view } from '../view-state';

const { tree } = explorer;

/**
 * Where the last step went. The object may be a part of a value that has no row of its own, so the
 * next step cannot go by the selected row. It counts until the user moves the selection.
 */
let lastStop: { object: NamedObject; line: number; selectionMoves: number } | undefined;

/** Opens the list of the object's appearances in the panel. */
export function listObject(object: NamedObject): void {
  lastStop = undefined;
  update({
    panel: 'object',
    listedObject: object,
    listCursors: { output: view.listCursors.output },
  });
  focusListSoon();
}

export async function listObjectAt(row: number): Promise<void> {
  const object = await objectAt(row);
  if (object) listObject(object);
}

/** Wraps around at the end. Call it only from inside `tree.enqueue`. */
export async function goToAppearance(row: number, step: 1 | -1): Promise<void> {
  const stop = currentStop();
  const object = await objectAt(row);
  if (!object) return;
  const appearance = await host.appearanceAt(object.identity, row);
  if (!appearance) {
    tree.note = 'Looking for the same object…';
    return explorer.retry(() => tree.enqueue(() => goToAppearance(row, step)));
  }
  const { total, index } = appearance;
  if (total <= 1) {
    tree.note = 'This object appears nowhere else.';
    return;
  }
  await goToLineOf(object, ((stop?.line ?? index) + step + total) % total, total);
}

/** Goes to one of the object's `total` appearances. Call it only from inside `tree.enqueue`. */
export async function goToLineOf(object: NamedObject, line: number, total: number): Promise<void> {
  await revealLine(subjectOf(object), line);
  tree.note ??= `The same object as ${object.name}: appearance ${line + 1} of ${total}.`;
  lastStop = { object, line, selectionMoves: tree.selectionMoves };
  const cursor = { topRow: Math.max(0, line - 1), selected: line, followsEnd: false };
  const isSelected =
    view.listedObject?.identity === object.identity && view.listCursors.object?.selected === line;
  if (!isSelected)
    update({ listedObject: object, listCursors: { ...view.listCursors, object: cursor } });
}

export function subjectOf({ identity }: NamedObject): ListSubject {
  return { of: 'object', identity };
}

function currentStop(): typeof lastStop {
  return lastStop?.selectionMoves === tree.selectionMoves ? lastStop : undefined;
}

/** If the row has no object, this tells the user why. */
async function objectAt(row: number): Promise<NamedObject | null> {
  const object = currentStop()?.object ?? (await host.objectAt(row));
  if (!object) {
    const { format, lacksConsole } = explorer.status!.run;
    tree.note =
      format === 'typetrace' && lacksConsole !== 'old-format'
        ? 'Select an entry whose value is an object.'
        : 'The format of this trace does not tell objects apart.';
  } else if (view.panel === 'object' && view.listedObject?.identity !== object.identity) {
    // The server lists one object at a time, so an open list must go along.
    update({ listedObject: object, listCursors: { output: view.listCursors.output } });
  }
  return object;
}
