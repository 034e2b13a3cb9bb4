// Turns an entry into the text that the tree, the details pane and the lists show for it.
import type { Entry, Mutation } from '../../../common/model/entry';
import { unframedText } from '../../../common/model/entry-text';
import type { ObjectId } from '../../../common/model/ids';
import { pointsAtSource } from '../../../common/model/location';
import type { OutputLevel, Row, ShownEntry } from '../../../common/model/protocol';
import { linkedLocationOf } from '../../../common/model/stack-frames';
import { oneLine } from '../one-line';

const LEVELS = new Map<string, OutputLevel>([
  ['console.debug', 'debug'],
  ['console.info', 'info'],
  ['console.warn', 'warning'],
  ['console.error', 'error'],
  ['console.assert', 'error'],
]);

/** The codes with which a program colours its output in a terminal. */
const COLOUR_CODE = new RegExp(`${String.fromCharCode(0x1b)}\\[[\\d;]*m`, 'g');

/** `fit` cuts the value's text to size. By default it makes one short line of it. */
export function shownEntryOf(entry: Entry, fit?: (text: string) => string): ShownEntry {
  const { role, name } = entry;
  const text = role === 'output' && !fit ? unframedText(entry) : (entry.preview ?? entry.text);
  return {
    role: shownRoleOf(entry),
    name: oneLine(name),
    text: (fit ?? oneLine)(role === 'output' ? text.replace(COLOUR_CODE, '') : text),
    level: role === 'output' ? (LEVELS.get(name) ?? 'log') : undefined,
    skippedWrites: entry.write?.skipped || undefined,
    mutation: entry.mutation && shownMutationOf(entry.mutation),
    identity: identityOf(entry),
  };
}

/** Each run numbers its own objects, so the old run's numbers mean nothing in a comparison. */
export function identityOf({ identity, change }: Entry): ObjectId | undefined {
  return change?.kind === 'deleted' ? undefined : identity;
}

export function sourceOf(entry: Entry): Row['source'] {
  const location = linkedLocationOf(entry);
  if (!pointsAtSource(location)) return undefined;
  return { path: oneLine(location.path), line: location.startLine };
}

function shownMutationOf({ parts, hasMore }: Mutation): Mutation {
  const shownParts = parts.map((part) => ({
    path: oneLine(part.path),
    old: part.old && oneLine(part.old),
    new: part.new && oneLine(part.new),
    movedFrom: part.movedFrom,
  }));
  return { parts: shownParts, hasMore };
}

function shownRoleOf({ role, kind, isDamage }: Entry): ShownEntry['role'] {
  if (isDamage) return 'damage';
  return kind === 'uncaught' ? 'uncaught' : role;
}
