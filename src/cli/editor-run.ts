// The script with which the editor starts a run in a terminal. It prints the command as a user
// would have typed it, and then runs the CLI in this process.
import { loadBundle } from '../common/bundles/dist';
import { commandLine, FOLDER_VARIABLE, restoreVariables } from '../common/model/command-words';
import { showControls } from '../common/model/text';

// The editor has disguised any `${...}` in the arguments, which VS Code would otherwise substitute.
const [node = '', script = '', ...disguised] = process.argv;
const words = disguised.map(restoreVariables);
process.chdir(restoreVariables(process.env[FOLDER_VARIABLE] ?? '.'));
delete process.env[FOLDER_VARIABLE];
process.stdout.write(`\x1b[1m> typetrace ${showControls(commandLine(words))}\x1b[22m\n`);
process.argv = [node, script, ...words];
loadBundle('cli');
