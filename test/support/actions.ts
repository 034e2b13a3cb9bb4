import { applyEdits } from '../../src/annotate/text-edits';

/** A text whose `‸` is the cursor, or whose `«` and `»` are the selection, as a request. */
export function requestFor(path, marked) {
  const text = marked.replace(/[‸«»]/g, '');
  const start = Math.max(0, marked.search(/[‸«]/));
  return { path, text, start, end: marked.includes('»') ? marked.indexOf('»') - 1 : start };
}

/** The text after an offer, or the reason why there is none. */
export function outcomeOf(offer, text) {
  return offer?.edits ? applyEdits(text, offer.edits) : offer?.whyNot;
}
