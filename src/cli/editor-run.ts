// How the editor starts a run: this shows the command in the terminal, and goes on as `typetrace`.
import { loadBundle } from '../common/bundles/dist';
import { commandLine, FOLDER_VARIABLE, restoreVariables } from '../common/model/command-words';
import { showControls } from '../common/model/text';

const [node = '', script = '', ...hidden] = process.argv;
const words = hidden.map(restoreVariables);
process.chdir(restoreVariables(process.env[FOLDER_VARIABLE] ?? '.'));
delete process.env[FOLDER_VARIABLE];
process.stdout.write(`\x1b[1m> typetrace ${showControls(commandLine(words))}\x1b[22m\n`);
process.argv = [node, script, ...words];
loadBundle('cli');
