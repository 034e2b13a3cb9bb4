import { ROOTS } from '../../src/common/model/ids';
import { FollowedFile } from '../../src/reading/server/followed-file';

const DEFAULT_OPTIONS = { valuesFirst: true, compact: false, prune: false };
const EMPTY_QUERY = { text: '', isRegex: false, threw: false, quietPath: '' };

/** So wide and so tall that no bar of a small trace is merged or left out. */
const WHOLE_FLAME = { order: 'time', widthPx: 1e6, firstRow: 0, rowCount: 1e4, selectedScope: 0 };

/** Drives a `Session` as the explorer's page does, with no page. */
export class HeadlessExplorer {
  cursor = { topRow: 0, selected: 0 };

  /** By default everything is folded. If `unfolded` is `null`, the first few scopes are opened. */
  static async open(path, options = {}, unfolded = []) {
    const file = new FollowedFile(path);
    const session = await file.session;
    session.restore({ ...DEFAULT_OPTIONS, ...options }, unfolded, ROOTS);
    return new HeadlessExplorer(file, session);
  }

  constructor(
    public file,
    public session,
  ) {}

  /** Applies a `TreeChange`, and moves the cursor as the page would. */
  do(change) {
    const result = this.session.change(change, this.cursor);
    this.cursor = result.cursor;
    return result;
  }

  /** The options that are not given go back to their defaults. */
  set(options) {
    this.do({ do: 'setOptions', options: { ...DEFAULT_OPTIONS, ...options } });
  }

  /** Waits until the background jobs have ended, shows what they found, and returns the status. */
  async settle() {
    while (this.session.status().isBusy) await new Promise(setImmediate);
    this.do({ do: 'catchUp', followsTail: false });
    return this.session.status();
  }

  /** Runs a search to its end, and returns the search's status. */
  async search(query, slot = 0) {
    this.session.search(slot, { ...EMPTY_QUERY, ...query });
    const { searches } = await this.settle();
    return searches[slot];
  }

  /** Leaves out the sticky rows, which come from above `first`. */
  rows(first = 0, count = 500) {
    return this.session.rows(first, count).rows.filter(({ index }) => index >= first);
  }

  /** The text of the selected row. */
  get selected() {
    return textOf(this.rows(this.cursor.selected, 1)[0]);
  }

  /** The text of each row, indented by its depth. */
  lines() {
    return this.rows().map((row) => '  '.repeat(row.depth) + textOf(row));
  }

  /** The flame graph, once the whole trace has been read. */
  async flame(request = {}) {
    // The first request starts the profile.
    this.session.flame(WHOLE_FLAME);
    await this.settle();
    return this.session.flame({ ...WHOLE_FLAME, ...request });
  }
}

function textOf({ role, name, text, summary }) {
  if (role === 'scope') return summary ? `${name} => ${summary}` : name;
  return name ? `${name} = ${text}` : text;
}
