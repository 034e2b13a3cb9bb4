import { FollowedFile } from '../../src/reading/server/followed-file';

const OPTIONS = { valuesFirst: true, compact: false, prune: false };
const QUERY = { text: '', isRegex: false, threw: false, quietPath: '' };

/** An explorer without its page. */
export class Exploring {
  cursor = { topRow: 0, selected: 0 };

  static async open(path, options = {}, unfolded = []) {
    const file = new FollowedFile(path);
    const session = await file.session;
    session.restore({ ...OPTIONS, ...options }, unfolded, 0);
    return new Exploring(file, session);
  }

  constructor(
    public file,
    public session,
  ) {}

  do(change) {
    const changed = this.session.change(change, this.cursor);
    this.cursor = changed.cursor;
    return changed;
  }

  set(options) {
    this.do({ do: 'setOptions', options: { ...OPTIONS, ...options } });
  }

  /** Waits for the scans to end. */
  async settle() {
    while (this.session.status().isBusy) await new Promise(setImmediate);
    this.do({ do: 'catchUp', followsTail: false });
    return this.session.status();
  }

  async search(query, slot = 0) {
    this.session.search(slot, { ...QUERY, ...query });
    return (await this.settle()).searches[slot];
  }

  rows(first = 0, count = 500) {
    return this.session.rows(first, count).rows.filter(({ index }) => index >= first);
  }

  get selected() {
    return lineOf(this.rows(this.cursor.selected, 1)[0]).trim();
  }

  lines() {
    return this.rows().map(lineOf);
  }

  async flame(request = {}) {
    const whole = { order: 'time', widthPx: 1e6, firstRow: 0, rowCount: 1e4, selectedScope: 0 };
    this.session.flame(whole);
    await this.settle();
    return this.session.flame({ ...whole, ...request });
  }
}

function lineOf({ depth, role, name, text, summary }) {
  const line =
    role === 'scope' ? name + (summary ? ` => ${summary}` : '') : name ? `${name} = ${text}` : text;
  return '  '.repeat(depth) + line;
}
