// A function with nothing to record runs with no activation. That must hide nothing that is on.
import { Cases } from '../support/cases';

const cases = new Cases();
const SOURCE = `
  import { log } from 'typetrace';
  /** @trace */
  function leaf(n: number): void {}
  /** @trace 3 */
  function quiet(n: number): void { const kept: number = n; leaf(n); }
  /** @trace 3 */
  function marked(): void { /** @trace 1 */ const inner: number = 2; }
  /** @trace 3 */
  function logs(level: number): void { log.at(level)('heard'); }
  quiet(1);
  marked();
  logs(0);
  log.withLevel(3, () => quiet(4));`;

cases.traces(
  'by level',
  SOURCE,
  `
  leaf
    n = 1
  inner => 2
  heard
  quiet
    n = 4
    kept => 4
    leaf
      n = 4`,
  { level: 1 },
);

cases.traces('by level 0', SOURCE, 'heard\nquiet\n  n = 4\n  kept => 4\n  leaf\n    n = 4', {
  level: 0,
});

cases.traces('by a filter', SOURCE, 'kept => 1\nkept => 4', { include: ['kept'] });
