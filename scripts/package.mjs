// npm run package [-- --base-url URL]
import { parseArgs } from 'node:util';
import { packageExtension } from './lib/vsix.mjs';

const { values } = parseArgs({ options: { 'base-url': { type: 'string' } } });
console.log(packageExtension({ baseUrl: values['base-url'] }));
