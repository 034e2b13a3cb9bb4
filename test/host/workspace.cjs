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
  return (
    await vscode.window.showTextDocument(write(name, content), { viewColumn: 1, preview: false })
  ).document;
}

async function append(document, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, document.positionAt(Infinity), text);
  await vscode.workspace.applyEdit(edit);
}

/** The first truthy value of `probe`. */
async function eventually(probe) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await delay(50)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Never true: ${probe}`);
}

const activeInput = () => vscode.window.tabGroups.activeTabGroup.activeTab?.input;
const execute = (name, ...args) => vscode.commands.executeCommand(name, ...args);

async function closeAll() {
  for (const document of vscode.workspace.textDocuments.filter((one) => one.isDirty)) {
    await vscode.window.showTextDocument(document);
    await execute('workbench.action.revertAndCloseActiveEditor');
  }
  await execute('workbench.action.closeAllEditors');
}

function rangeOf(document, text) {
  const start = document.getText().indexOf(text);
  if (start < 0) throw new Error(`No "${text}" in ${document.getText()}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
}

/** Shows the document with the cursor before `text`, or with `text` selected. */
function goTo(document, text, { selects = false } = {}) {
  const { start, end } = rangeOf(document, text);
  const selection = new vscode.Range(start, selects ? end : start);
  return vscode.window.showTextDocument(document, { selection, viewColumn: 1 });
}

async function replace(document, text, by) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), by);
  await vscode.workspace.applyEdit(edit);
}

async function hoversAt(document, text) {
  const hovers = await execute(
    'vscode.executeHoverProvider',
    document.uri,
    rangeOf(document, text).start,
  );
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
}

const problemsIn = ({ uri }) =>
  vscode.languages.getDiagnostics(uri).filter(({ source }) => source?.startsWith('Typetrace'));

async function withSetting(name, value, work) {
  const set = (to) => vscode.workspace.getConfiguration('typetrace').update(name, to, true);
  await set(value);
  try {
    await work();
  } finally {
    await set(undefined);
  }
}

module.exports = {
  ...{ folder, write, openText, append, eventually, activeInput, closeAll, execute },
  ...{ rangeOf, goTo, replace, hoversAt, problemsIn, withSetting },
};
