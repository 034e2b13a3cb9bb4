// Says where a NaN or an infinity lies, and which call made it from which inputs.
import type { VNode } from 'preact';
import type { NonFiniteOrigin } from '../../src/common/model/numbers';
import { goToScope } from '../go-to';

/** Of a longer path of scopes, the middle is left out. */
const MAX_STEPS = 12;

function ScopeLink({ id, name }: { id: string; name?: string }): VNode {
  return (
    <button class="link" title={`#${id}`} onClick={() => goToScope(Number(id))}>
      {name}
    </button>
  );
}

export function OriginBlock({
  origin: { number, name, location, note, path, call },
}: {
  origin: NonFiniteOrigin;
}): VNode {
  const steps = path.map((step) => <ScopeLink {...step} />);
  if (steps.length > MAX_STEPS)
    steps.splice(MAX_STEPS / 2, steps.length - MAX_STEPS, <span>…</span>);
  return (
    <div class="origin" role="group" aria-label="Origin">
      <div>
        <strong class="error">{number}</strong> in <span class="line name">{name}</span>
        {location && <span class="sign"> at {location}</span>}
      </div>
      {note && <div class="remark">{note}</div>}
      <div>
        {steps.flatMap((step, i) => (i > 0 ? [<span class="sign"> › </span>, step] : step))}
      </div>
      {call && (
        <div>
          Made by <ScopeLink {...call} />
          {call.inputs.length > 0 ? ', from' : ', which has no recorded inputs.'}
        </div>
      )}
      {call?.inputs.map((input) => (
        <div class="line input" title={input.value}>
          <span class="name">{input.name}</span> = {input.value}
        </div>
      ))}
    </div>
  );
}
