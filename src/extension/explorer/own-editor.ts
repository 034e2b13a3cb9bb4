// A file such as backup_2024.db comes to the explorer only because it is named like a trace.
import picomatch from 'picomatch';
import * as vscode from 'vscode';

const TEXT_EDITOR = 'default';

interface Manifest {
  contributes?: {
    customEditors?: {
      viewType: string;
      priority?: string;
      selector?: { filenamePattern?: string }[];
    }[];
  };
}

/** The editor that the user's settings or another extension give the file, or else the text editor. */
function ownEditorOf(uri: vscode.Uri): string {
  const associations = vscode.workspace
    .getConfiguration('workbench', uri)
    .get<Record<string, string>>('editorAssociations', {});
  const contributed = vscode.extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.customEditors ?? [])
    .filter(({ priority }) => priority !== 'option')
    .flatMap(({ viewType, selector = [] }) =>
      selector.map(({ filenamePattern = '' }) => [filenamePattern, viewType] as const),
    );
  const found = [...Object.entries(associations), ...contributed].find(
    ([glob, viewType]) => !viewType.startsWith('typetrace.') && matches(uri, glob),
  );
  return found?.[1] ?? TEXT_EDITOR;
}

/** As in VS Code, a pattern with no slash is tried on the file's name alone. */
function matches({ path }: vscode.Uri, glob: string): boolean {
  const options = { basename: !glob.includes('/'), dot: true, nocase: true };
  return glob !== '' && picomatch.isMatch(path, glob, options);
}

export async function openInOwnEditor(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> {
  await vscode.commands.executeCommand('vscode.openWith', uri, ownEditorOf(uri), panel.viewColumn);
  panel.dispose();
}
