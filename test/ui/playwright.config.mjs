import { defineConfig } from '@playwright/test';
import { chromiumOptions } from '../../scripts/lib/chromium.mjs';
import { PATIENCE_MS } from './explorer.mjs';

export default defineConfig({
  testDir: '.',
  outputDir: '../../test-results',
  workers: 1,
  // The longest test takes a minute alone, and several where other work shares two cores.
  timeout: 480_000,
  reporter: 'list',
  use: {
    launchOptions: chromiumOptions(),
    viewport: { width: 1400, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
    actionTimeout: PATIENCE_MS,
    screenshot: 'only-on-failure',
  },
});
