// TypeScript 5 has other defaults than the version that we compile with.
import path from 'node:path';
import { installTool } from '../../scripts/lib/tools.mjs';
import { compareWithTsc } from '../support/against-tsc';

const VERSION = '5.9.3';
const tools = installTool(`typescript-${VERSION}`, [`typescript@${VERSION}`]);

compareWithTsc(VERSION, path.join(tools, 'node_modules/typescript/bin/tsc'));
