const { mkdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const vscode = require('vscode');

const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;

function write(name, content) {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return vscode.Uri.file(file);
}

async function openText(name, content) {
  await vscode.extensions.getExtension('typetrace.typetrace').activate();
  return (await vscode.window.showTextDocument(write(name, content))).document;
}

async function append(document, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, document.positionAt(Infinity), text);
  await vscode.workspace.applyEdit(edit);
}

/** The first truthy value of `probe`. */
async function eventually(probe) {
  for (const deadline = Date.now() + 45_000; Date.now() < deadline; await delay(50)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Never true: ${probe}`);
}

const activeInput = () => vscode.window.tabGroups.activeTabGroup.activeTab?.input;
const closeAll = () => vscode.commands.executeCommand('workbench.action.closeAllEditors');

module.exports = { folder, write, openText, append, eventually, activeInput, closeAll };
