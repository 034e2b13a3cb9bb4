// The explorer at scale, in real VS Code. Linux only: memory is read from /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { chromium, expect as quickExpect } from '@playwright/test';
import { chromiumOptions } from '../scripts/lib/chromium.mjs';
import { startServer, Workbench } from '../test/ui/workbench.mjs';
import { median, report } from './report.mjs';

const expect = quickExpect.configure({ timeout: 300_000 });

const PROGRAMS = {
  // 5M children of `main`, with 20 entries each.
  wide: `
    function leaf(n: number): number { return n; }
    function branch(a: number, b: number): number { return leaf(a) + leaf(b) + leaf(1); }
    function step(n: number, label: string): number { return branch(n, 2) + leaf(3); }
    function main(): void { for (let n = 0; n < 5e6; n++) step(n, 'step'); }
    main();`,
  deep: `
    function down(left: number): void { left ? queueMicrotask(() => down(left - 1)) : bottom(); }
    function bottom(): void {}
    down(99_999);`,
};

/** The memory of our own server's extension host, its worker threads included. */
function hostMemoryMb(server, field) {
  const isOurs = (pid) => {
    try {
      const read = (name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
      return (
        read('cmdline').includes('--type=extensionHost') && read('environ').includes(server.cache)
      );
    } catch {
      return false;
    }
  };
  const status = readFileSync(`/proc/${readdirSync('/proc').find(isOurs)}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]) / 1024;
}

/** Playwright's own waiting backs off to half a second, which would be counted. */
async function appearing(locator) {
  const isThere = () => locator.isVisible().catch(() => false);
  await expect.poll(isThere, { intervals: [25] }).toBe(true);
}

async function msFor(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Turns the wheel once in each frame, and reports the frame rate. */
async function frames(what, target, deltaY) {
  const { gaps, blank } = await target.evaluate(async (element, deltaY) => {
    const { requestAnimationFrame, WheelEvent } = element.ownerDocument.defaultView;
    const { x, y, width } = element.getBoundingClientRect();
    const times = [];
    let blank = 0;
    while (times.length <= 240) {
      times.push(await new Promise(requestAnimationFrame));
      if (element.querySelector('.row:empty')) blank++;
      element.dispatchEvent(
        new WheelEvent('wheel', { deltaY, clientX: x + width / 2, clientY: y + 30 }),
      );
    }
    return { gaps: times.slice(1).map((time, i) => time - times[i]), blank };
  }, deltaY);
  report(`${what}: median frame`, median(gaps), 'ms', 17);
  report('  frames a second', (1000 * gaps.length) / gaps.reduce((a, b) => a + b), '');
  report('  frames with a row not yet loaded', blank, `of ${gaps.length}`);
}

/** How long a line takes from a running program to the open explorer. */
async function following(vscode) {
  const source = `import { log } from 'typetrace';
    log('ready');
    console.log('ready');
    process.stdin.on('data', (line) => log(String(line)));`;
  vscode.write('live.ts', source);
  const program = spawn(process.execPath, ...vscode.cli(['run', '--out', 'live_1.db', 'live.ts']));
  try {
    await once(program.stdout, 'data');
    await vscode.command('View: Close All Editors');
    await vscode.open('live_1.db');
    const shown = (name) => appearing(vscode.explorer.row(name));
    await shown('ready');
    const times = [];
    for (let i = 0; i < 10; i++) {
      program.stdin.write(`line ${i}`);
      times.push(await msFor(() => shown(`line ${i}`)));
    }
    report('from a running program to the explorer, worst of 10', Math.max(...times), 'ms', 1000);
  } finally {
    program.stdin.end();
  }
}

const server = await startServer();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  const vscode = new Workbench(page, server, server.newFolder());
  const { explorer } = vscode;
  for (const [name, source] of Object.entries(PROGRAMS)) {
    vscode.write(`${name}.ts`, `// @trace-file${source}`);
    vscode.record(`${name}.ts`, '--out', `${name}_1.db`);
  }
  report(
    'the trace of 100M entries',
    statSync(path.join(vscode.folder, 'wide_1.db')).size / 1e6,
    'MB',
  );
  const open = (name, firstRow) =>
    msFor(async () => {
      await page.getByRole('treeitem', { name }).click();
      await appearing(explorer.row(firstRow));
    });
  await vscode.start();
  await page.waitForTimeout(5000);
  const idleMb = hostMemoryMb(server, 'VmRSS');
  report('the extension host with no trace open', idleMb, 'MB');

  report("first rows of the window's first webview", await open('deep_1.db', 'down'), 'ms');
  await explorer.search('bottom');
  report(
    'to a match 100,000 deep',
    await msFor(() => expect(explorer.row('bottom')).toBeVisible()),
    'ms',
  );
  await frames('scrolling 100,000 deep', explorer.tree, -40);

  const times = [];
  for (let i = 0; i < 5; i++) {
    await vscode.command('View: Close All Editors');
    await page.waitForTimeout(1000);
    times.push(await open('wide_1.db', 'main'));
  }
  report('first rows of 100M entries, median of 5', median(times), 'ms', 1000);
  const toEnd = async () => {
    await explorer.press('Space', 'End');
    await expect(explorer.selected).toHaveAttribute('aria-posinset', '5000000');
  };
  report('to the end of 5M children', await msFor(toEnd), 'ms');
  await frames('scrolling, while the trace is being scanned', explorer.tree, -40);

  await explorer.press('G');
  const profiled = () => expect(explorer.flame).toHaveAttribute('aria-busy', 'false');
  report('the whole flame graph', (await msFor(profiled)) / 1000, 's');
  await frames('scrolling', explorer.tree, -40);
  await frames('zooming from the whole trace to single calls', explorer.flame, -18);
  await explorer.search('4999999');
  const searched = () => expect(explorer.searchBox(1).locator('.count')).toHaveText(/\d matches$/);
  report('a search of all values', (await msFor(searched)) / 1000, 's');
  const peakMb = hostMemoryMb(server, 'VmHWM');
  report('the extension host at its peak', peakMb, 'MB');
  report('  of which the explorer and its workers', peakMb - idleMb, 'MB', 300);
  await following(vscode);
} finally {
  await browser.close();
  await server.stop();
}
