// A file such as backup_2024.db comes to the explorer only because it is named like a trace. This
// hands such a file to its own editor: the one that VS Code would choose without Typetrace.
import picomatch from 'picomatch';
import * as vscode from 'vscode';
import { EXPLORER_VIEW_TYPES } from './view-types';

const TEXT_EDITOR_VIEW_TYPE = 'default';

/** The part of an extension's package.json that declares its editors. */
interface ExtensionManifest {
  contributes?: {
    customEditors?: {
      viewType: string;
      priority?: string;
      selector?: { filenamePattern?: string }[];
    }[];
  };
}

interface EditorAssociation {
  glob: string;
  viewType: string;
}

export async function openInOwnEditor(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, ownEditorOf(uri), panel.viewColumn);
  panel.dispose();
}

/** The user's settings come first, then other extensions, and last the text editor. */
function ownEditorOf(file: vscode.Uri): string {
  const associations = [...associationsInSettings(file), ...associationsInExtensions()];
  const association = associations.find(
    ({ glob, viewType }) => !EXPLORER_VIEW_TYPES.includes(viewType) && matches(file, glob),
  );
  return association?.viewType ?? TEXT_EDITOR_VIEW_TYPE;
}

function associationsInSettings(file: vscode.Uri): EditorAssociation[] {
  const viewTypesByGlob = vscode.workspace
    .getConfiguration('workbench', file)
    .get<Record<string, string>>('editorAssociations', {});
  return Object.entries(viewTypesByGlob).map(([glob, viewType]) => ({ glob, viewType }));
}

function associationsInExtensions(): EditorAssociation[] {
  const editors = vscode.extensions.all.flatMap(
    ({ packageJSON }) => (packageJSON as ExtensionManifest).contributes?.customEditors ?? [],
  );
  // An editor with the priority `option` opens a file only when the user asks for it.
  const defaultEditors = editors.filter(({ priority }) => priority !== 'option');
  return defaultEditors.flatMap(({ viewType, selector = [] }) =>
    selector.map(({ filenamePattern = '' }) => ({ glob: filenamePattern, viewType })),
  );
}

/** As in VS Code, a pattern with no slash is tried on the file's name alone. */
function matches({ path }: vscode.Uri, glob: string): boolean {
  const options = { basename: !glob.includes('/'), dot: true, nocase: true };
  return glob !== '' && picomatch.isMatch(path, glob, options);
}
