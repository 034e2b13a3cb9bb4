// One value in the details pane, with its parts, its stack and what a call has changed in it.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Mutation } from '../../src/common/model/entry';
import type { ListId } from '../../src/common/model/ids';
import type { DetailsPart } from '../../src/common/model/protocol';
import { formatPath } from '../../src/common/model/value';
import { Button, Icon } from '../controls';
import { host } from '../host/host';
import { listObject } from '../lists/appearances';
import { EntryIcon, Segments } from '../text/entry-label';
import { mutatedPartSegments, phrasesOfPart } from '../text/entry-phrases';
import { Stack } from './stack';

interface DetailsValueProps {
  part: DetailsPart;
  /** The pane shows nothing else, so the value starts unfolded. */
  isAlone?: boolean;
  /** For a part of a value, the path of that value. */
  ownerPath?: string;
}

export function DetailsValue({ part, isAlone = false, ownerPath }: DetailsValueProps): VNode {
  const [isOpen, setOpen] = useState(isAlone);
  const { role, list, identity, mutation, stack } = part;
  const path = ownerPath === undefined ? part.name : ownerPath + formatPath([part.name]);
  const line = (
    <>
      <span class={`line ${part.change?.kind ?? ''}`}>
        <EntryIcon entry={part} />
        <Segments segments={phrasesOfPart(part).flat()} />
      </span>
      {identity !== undefined && (
        <button class="find-object" onClick={() => listObject({ identity, name: path })}>
          <Icon name="references" label={`Find the same object as ${path}`} />
        </button>
      )}
    </>
  );
  // The stack and the changes matter more than the parts, which may be many. So they come first.
  const extras = (
    <>
      {mutation && <MutatedParts mutation={mutation} />}
      {stack && stack.length > 0 && (
        <Stack frames={stack} startsOpen={isAlone || role === 'exception' || role === 'uncaught'} />
      )}
    </>
  );
  if (list === undefined) {
    return (
      <>
        <div class="leaf">{line}</div>
        {extras}
      </>
    );
  }
  return (
    <>
      <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>
          <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
          {line}
        </summary>
      </details>
      {extras}
      {isOpen && <Parts list={list} path={path} />}
    </>
  );
}

function MutatedParts({ mutation: { parts, hasMore } }: { mutation: Mutation }): VNode {
  return (
    <ul class="mutated-parts" aria-label="Changed by the call">
      {parts.map((part) => (
        <li class="leaf line">
          <Segments segments={mutatedPartSegments(part)} />
        </li>
      ))}
      {hasMore && <li class="leaf remark">… and more</li>}
    </ul>
  );
}

/** The parts of an unfolded value, fetched a page at a time. */
function Parts({ list, path }: { list: ListId; path: string }): VNode {
  const [{ parts, total }, setLoaded] = useState({ parts: [] as DetailsPart[], total: 0 });
  const loadMore = (): void => {
    void host
      .parts(list, parts.length)
      .then((more) => setLoaded({ ...more, parts: [...parts, ...more.parts] }));
  };
  useEffect(loadMore, [list]);
  return (
    <div class="parts">
      {parts.map((part) => (
        <DetailsValue part={part} ownerPath={path} />
      ))}
      {parts.length < total && (
        <Button isSecondary onClick={loadMore}>
          Show More ({total - parts.length} left)
        </Button>
      )}
    </div>
  );
}
