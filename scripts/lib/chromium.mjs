import { chromium } from '@playwright/test';
import { canUseApt, findOnPath, installWithApt, isExecutable, tool } from './commands.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

const FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
  ...['--disable-background-networking', '--disable-component-update'],
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

function findChromium() {
  const paths = [process.env.CHROMIUM_PATH, ...NAMES.map(findOnPath), MAC_CHROME];
  return [...paths, chromium.executablePath()].find((file) => file && isExecutable(file));
}

function installChromium() {
  if (canUseApt()) installWithApt(['chromium', 'fonts-dejavu-core']);
  else tool('@playwright/test/cli.js', ['install', 'chromium']);
}

/** Playwright's options for a Chromium that is installed if need be, and kept to loopback. */
export function chromiumOptions() {
  if (!findChromium()) installChromium();
  return { executablePath: findChromium(), args: FLAGS };
}
