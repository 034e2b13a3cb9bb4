// With the Vite plugin, Vitest's browser mode runs as it does without, and tests on Node record.
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { chromiumOptions } from '../../scripts/lib/chromium.mjs';
import { installTool } from '../../scripts/lib/tools.mjs';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { linkThirdParty } from '../support/third-party';

const FILES = {
  'package.json': { type: 'module' },
  'double.ts': `
    import { log } from 'typetrace';
    /** @trace */
    export function double(n: number): number { return log.value(2 * n); }`,
  'plain.browser.ts': `
    import { expect, it } from 'vitest';
    it('has no marker', () => expect(navigator.userAgent).toMatch(/Chrome/));`,
  'marked.browser.ts': `
    import { log } from 'typetrace';
    import { expect, it } from 'vitest';
    import { double } from './double';
    it('has no trace code', () => {
      log('in a browser');
      expect([double(1), /try|finally/.test(String(double))]).toEqual([2, false]);
    });`,
  'a.dom.ts': `
    import { expect, it } from 'vitest';
    import { double } from './double';
    it('has a document', () => expect([double(2), typeof document]).toEqual([4, 'object']));`,
};

const config = (body) => `
  import { playwright } from '@vitest/browser-playwright';
  import { typetrace } from 'typetrace/vite';
  const provider = playwright({ launchOptions: ${JSON.stringify(chromiumOptions())} });
  const browser = { provider, headless: true, instances: [{ browser: 'chromium' }] };
  const plugins = [typetrace()];
  export default ${body};`;

for (const version of ['4.1.12', '5.1.2']) {
  const specs = [
    `vitest@${version}`,
    `@vitest/browser-playwright@${version}`,
    'vite@7.3.8',
    'playwright@1.66.1',
    'happy-dom@21.0.4',
  ];
  const packages = path.join(installTool(`vitest-browser-${version}`, specs), 'node_modules');

  const vitest = (body, ...flags) => {
    const p = new Project({ ...FILES, 'vite.config.mjs': config(body) }, NODES[1].executable);
    linkThirdParty(p, packages);
    const args = [path.join(packages, 'vitest/vitest.mjs'), 'run', ...flags];
    const { stdout, stderr, status } = p.node(args, { env: { NO_COLOR: '1' } });
    assert.equal(status, 0, stdout + stderr);
    assert.doesNotMatch(stdout + stderr, /typetrace(?!-)|externalized/);
    return { p, stdout };
  };

  it(`Vitest ${version} passes in a browser that a flag turns on`, () => {
    const body = "{ plugins, test: { include: ['*.browser.ts'], browser } }";
    const { p, stdout } = vitest(body, '--browser.enabled');
    assert.match(stdout, /Tests +2 passed/);
    assert.deepEqual(p.traces(), []);
  });

  it(`Vitest ${version} records a project on Node beside one in a browser`, async () => {
    const { p, stdout } = vitest(`{ test: { projects: [
      { plugins, test: { name: 'dom', include: ['*.dom.ts'], environment: 'happy-dom' } },
      { plugins, test: { name: 'browser', include: ['*.browser.ts'], browser: { ...browser, enabled: true } } },
    ] } }`);
    assert.match(stdout, /Tests +3 passed/);
    assert.deepEqual(p.traces(), ['vitest_1.db']);
    assert.equal(await p.tree(), 'double => 4\n  n = 2\n  2 * n = 4');
  });
}
