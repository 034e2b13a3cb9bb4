// How the editor starts a run. VS Code expands `${…}` in a task's arguments and folder, with no way
// to escape it, so both come here as one word of base64.
import { createRequire } from 'node:module';

const [node = '', script = '', packed = ''] = process.argv;
const [folder = '', ...args] = JSON.parse(Buffer.from(packed, 'base64url').toString()) as string[];
process.chdir(folder);
process.argv = [node, script, 'run', ...args];
createRequire(__filename)('./cli.js');
