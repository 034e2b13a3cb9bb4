import * as vscode from 'vscode';
import { distPath } from '../common/bundles/dist';

/** Offers `typetrace mcp` to the editor's assistants, on the editor's own Node. */
export function registerMcpServer(version: string): vscode.Disposable {
  // Editors that are built on VS Code do not all have this.
  if (!vscode.lm?.registerMcpServerDefinitionProvider) return vscode.Disposable.from();
  return vscode.lm.registerMcpServerDefinitionProvider('typetrace.mcp', {
    provideMcpServerDefinitions() {
      const [args, env] = [[distPath('cli.js'), 'mcp'], { ELECTRON_RUN_AS_NODE: '1' }];
      const server = new vscode.McpStdioServerDefinition(
        'Typetrace',
        process.execPath,
        args,
        env,
        version,
      );
      server.cwd = vscode.workspace.workspaceFolders?.[0]?.uri;
      return [server];
    },
  });
}
