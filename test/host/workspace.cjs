// What the in-host tests do to the workspace and the editor, as a user would.
const { mkdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { setTimeout: delay } = require('node:timers/promises');
const vscode = require('vscode');

const TIMEOUT_MS = 90_000;
const POLL_INTERVAL_MS = 50;
const OUR_DIAGNOSTIC_SOURCES = ['Typetrace', 'Typetrace build'];

const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;
const extension = vscode.extensions.getExtension('typetrace.typetrace');

function execute(command, ...args) {
  return vscode.commands.executeCommand(command, ...args);
}

/** Polls `probe` until it gives a truthy value, and returns that value. */
async function eventually(probe) {
  const deadlineMs = Date.now() + TIMEOUT_MS;
  while (Date.now() < deadlineMs) {
    const value = await probe();
    if (value) return value;
    await delay(POLL_INTERVAL_MS);
  }
  throw new Error(`Never true: ${probe}`);
}

/** Writes a file in the workspace, and returns its URI. */
function write(name, content) {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return vscode.Uri.file(file);
}

/** Writes a file, opens it in an editor, and returns its document. */
async function openText(name, content) {
  await extension.activate();
  const options = { viewColumn: vscode.ViewColumn.One, preview: false };
  const editor = await vscode.window.showTextDocument(write(name, content), options);
  return editor.document;
}

/** Closes every editor, and discards unsaved changes. */
async function closeAll() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await execute('workbench.action.revertAndCloseActiveEditor');
  }
  await execute('workbench.action.closeAllEditors');
}

/** The range of the first occurrence of `text`. */
function rangeOf(document, text) {
  const start = document.getText().indexOf(text);
  if (start < 0) throw new Error(`No "${text}" in ${document.getText()}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
}

/** Shows the document with the cursor before `text`, or with `text` selected. */
function goTo(document, text, { selects = false } = {}) {
  const { start, end } = rangeOf(document, text);
  const selection = new vscode.Range(start, selects ? end : start);
  return vscode.window.showTextDocument(document, { selection, viewColumn: vscode.ViewColumn.One });
}

async function append(document, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(document.uri, document.positionAt(Infinity), text);
  await vscode.workspace.applyEdit(edit);
}

async function replace(document, oldText, newText) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, oldText), newText);
  await vscode.workspace.applyEdit(edit);
}

/** The Markdown of all hovers at the start of `text`, joined. */
async function hoversAt(document, text) {
  const { start } = rangeOf(document, text);
  const hovers = await execute('vscode.executeHoverProvider', document.uri, start);
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
}

/** What Typetrace lists for the document in the Problems panel. */
function problemsIn({ uri }) {
  const diagnostics = vscode.languages.getDiagnostics(uri);
  return diagnostics.filter(({ source }) => OUR_DIAGNOSTIC_SOURCES.includes(source));
}

/** Runs `work` with the setting `typetrace.<name>` changed. */
async function withSetting(name, value, work) {
  const settings = vscode.workspace.getConfiguration('typetrace');
  await settings.update(name, value, vscode.ConfigurationTarget.Global);
  try {
    await work();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Global);
  }
}

module.exports = {
  append,
  closeAll,
  eventually,
  execute,
  extension,
  folder,
  goTo,
  hoversAt,
  openText,
  problemsIn,
  rangeOf,
  replace,
  withSetting,
  write,
};
