// Installs what the tests in VS Code need. `npm test` has this done while its first steps run.
import { setPriority } from 'node:os';
import { chromiumOptions } from './lib/chromium.mjs';
import { installCodeServer } from './lib/code-server.mjs';

setPriority(10);
chromiumOptions();
installCodeServer();
