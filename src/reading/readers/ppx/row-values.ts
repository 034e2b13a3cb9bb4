// The value of a row. ppx_minidebug stores a small value as one text, but splits a large
// S-expression into a tree of rows, which this module puts together again.
import { NOT_A_SCOPE, type ListId, type ValueKey } from '../../../common/model/ids';
import type { Value } from '../../../common/model/value';
import { NO_HEAD_TEXT } from '../../storage/ppx-schema';
import { isPartsId } from '../list-ids';
import type { AtomStore } from './atom-store';
import type { ChildLists } from './child-lists';
import { joinTerms, MAX_NESTING, parseTerm, termValue, type Term } from './ocaml-value';
import { Column, type ScanRow } from './rows';

const MAX_PARTS = 100_000;

export class RowValues {
  constructor(
    private readonly atoms: AtomStore,
    private readonly lists: ChildLists,
  ) {}

  /** The id of the value's parts, or else of its atom. Their signs differ, so they never clash. */
  key(row: ScanRow): ValueKey {
    const children = row[Column.Children];
    return isPartsId(children) ? Number(children) : row[Column.TextAtom];
  }

  /** The value's head, and then a line for each part. A list that is shared appears only once. */
  text(row: ScanRow): string {
    let text = this.atoms.text(row[Column.TextAtom]);
    if (!isPartsId(row[Column.Children])) return text;
    let partsLeft = MAX_PARTS;
    // A loop over a `Set` also visits what is added during the loop.
    const lists = new Set<ListId>([row[Column.Children]]);
    for (const list of lists) {
      if (partsLeft <= 0) break;
      for (const part of this.lists.entries(list, 0, partsLeft)) {
        text += part.name ? `\n${part.name} = ${part.text}` : `\n${part.text}`;
        partsLeft--;
        if (part.children !== undefined && isPartsId(part.children)) lists.add(part.children);
      }
    }
    return text;
  }

  value(row: ScanRow): Value {
    let partsLeft = MAX_PARTS;
    const termOf = (head: string, list: ListId, depth: number): Term => {
      if (!isPartsId(list) || depth > MAX_NESTING || partsLeft <= 0) return parseTerm(head);
      const parts = this.lists.entries(list, 0, partsLeft);
      partsLeft -= parts.length;
      const items = parts.map(({ name, text, children = NOT_A_SCOPE }) => {
        const term = termOf(text, children, depth + 1);
        return name ? joinTerms([{ text: name }, term]) : term;
      });
      return joinTerms(head === NO_HEAD_TEXT ? items : [{ text: head }, ...items]);
    };
    const term = termOf(this.atoms.text(row[Column.TextAtom]), row[Column.Children], 0);
    return termValue('', term, this.key(row));
  }
}
