// The page's entry under VS Code.
import { startExplorer } from './app';
import { vscodeTransport } from './host/vscode-transport';

startExplorer(vscodeTransport());
