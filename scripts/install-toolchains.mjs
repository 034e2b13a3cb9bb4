// Installs what test/toolchains needs. `npm test` has this done during the tests in VS Code, which
// spend much of their time waiting.
import { setPriority } from 'node:os';
import { PACKAGE_SETS, packagesOf } from './lib/package-sets.mjs';

setPriority(10);
Object.keys(PACKAGE_SETS).forEach(packagesOf);
