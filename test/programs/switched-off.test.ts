// A function whose sites are all switched off runs with no activation. What is switched on inside
// it, such as a callee or a log, must still be recorded.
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
  'a function that the level hides still records its callees, markers and logs',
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

cases.traces(
  'level 0 hides all but log.at(0) and log.withLevel',
  SOURCE,
  'heard\nquiet\n  n = 4\n  kept => 4\n  leaf\n    n = 4',
  {
    level: 0,
  },
);

cases.traces(
  'a function that a filter hides still records a binding that matches',
  SOURCE,
  'kept => 1\nkept => 4',
  { include: ['kept'] },
);
