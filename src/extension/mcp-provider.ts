import * as vscode from 'vscode';
import { distPath } from '../common/bundles/dist';

/** Offers `typetrace mcp` to the editor's assistants. It runs on the editor's own Node. */
export function registerMcpServer(version: string): vscode.Disposable {
  // Some editors that are built on VS Code lack this API.
  if (!vscode.lm?.registerMcpServerDefinitionProvider) return vscode.Disposable.from();
  return vscode.lm.registerMcpServerDefinitionProvider('typetrace.mcp', {
    provideMcpServerDefinitions: () => [serverDefinition(version)],
  });
}

function serverDefinition(version: string): vscode.McpStdioServerDefinition {
  const args = [distPath('cli.js'), 'mcp'];
  const env = { ELECTRON_RUN_AS_NODE: '1' };
  const server = new vscode.McpStdioServerDefinition(
    'Typetrace',
    process.execPath,
    args,
    env,
    version,
  );
  server.cwd = vscode.workspace.workspaceFolders?.[0]?.uri;
  return server;
}
