import { applyEdits } from '../../src/annotate/text-edits';

/** Makes a request from a text in which `‸` marks the cursor, or `«` and `»` mark the selection. */
export function requestFor(path, marked) {
  const text = marked.replace(/[‸«»]/g, '');
  const start = Math.max(0, marked.search(/[‸«]/));
  return { path, text, start, end: marked.includes('»') ? marked.indexOf('»') - 1 : start };
}

/** The text after the action's edits, or the reason why the action was refused. */
export function outcomeOf(offer, text) {
  return offer?.edits ? applyEdits(text, offer.edits) : offer?.whyNot;
}
