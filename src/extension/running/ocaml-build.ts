import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import spawn from 'cross-spawn';
import splitWords from 'string-argv';
import * as vscode from 'vscode';
import { parseBuildErrors } from '../../annotate/ocaml/build-errors';
import { toUtf16Range } from '../../common/files/byte-columns';
import { foldersUpFrom, isFile, isInside } from '../../common/files/folders';
import { decodeRaw } from '../../common/files/raw-text';
import { codeOf, InputError, messageOf } from '../../common/model/input-error';
import { abbreviate, LINE_END } from '../../common/model/text';
import type { StatusItem } from '../editing/status-item';
import { toEditorRange } from '../editor-ranges';
import { LatestRequest } from '../latest-request';
import type { Problems } from '../problems';
import { SerialQueue } from '../serial-queue';
import { runFolderOf } from '../workspace';

const MAX_OUTPUT_LENGTH = 4 * 1024 * 1024;
const MAX_QUOTED_LENGTH = 500;

/** Dune prints this if the project's root is not the folder that it was started in. */
const DUNE_ROOT_LINE = /^Entering directory '(.*)'/m;

interface BuildResult {
  exitCode: number | null;
  /** Both stdout and stderr, in the order that they arrived. */
  output: string;
}

/** Runs the setting `ocaml.buildCommand`, and lists the build's errors in the Problems panel. */
export class OcamlBuild implements vscode.Disposable {
  /** Dune refuses to start while another build holds its lock, so builds never overlap. */
  private readonly queue = new SerialQueue();
  private readonly builds = new LatestRequest();
  private child: ChildProcess | undefined;

  constructor(
    private readonly status: StatusItem,
    private readonly problems: Problems,
  ) {}

  /**
   * Stops any build that is under way, and builds the file's project. Returns false if the build
   * fails or a later one replaces it, and true if it succeeds or building is turned off.
   */
  async run(savedFile: vscode.Uri): Promise<boolean> {
    const settings = vscode.workspace.getConfiguration('typetrace', savedFile);
    const command = settings.get<string>('ocaml.buildCommand');
    if (!command?.trim()) return true;
    const isLatest = this.builds.begin();
    this.child?.kill();
    return this.queue.add(() => {
      if (!isLatest()) return false;
      return this.status.showWhile({ text: 'Building', tooltip: 'Typetrace' }, () =>
        this.build(command, projectRootOf(savedFile), isLatest),
      );
    });
  }

  dispose(): void {
    this.child?.kill();
  }

  private async build(command: string, folder: string, isLatest: () => boolean): Promise<boolean> {
    const { exitCode, output } = await this.execute(command, folder);
    if (!isLatest()) return false;

    const root = DUNE_ROOT_LINE.exec(output)?.[1] ?? folder;
    const diagnostics = await diagnosticsIn(output, root);
    this.problems.fromBuild.clear();
    this.problems.fromBuild.set(diagnostics);
    if (exitCode === 0) return true;
    if (diagnostics.length > 0) return false;
    // The Problems panel has nothing to show for this failure, so it needs a notification.
    const cause = abbreviate(output.trim(), MAX_QUOTED_LENGTH) || `exit code ${exitCode}`;
    throw new InputError(`${command} failed: ${cause}`);
  }

  private async execute(command: string, cwd: string): Promise<BuildResult> {
    const [executable = '', ...args] = splitWords(command);
    const child = spawn(executable, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
    this.child = child;
    let output = '';
    const collect = (text: string): void => {
      if (output.length < MAX_OUTPUT_LENGTH) output += text;
    };
    child.stdout?.setEncoding('utf8').on('data', collect);
    child.stderr?.setEncoding('utf8').on('data', collect);
    try {
      const [exitCode] = (await once(child, 'close')) as [number | null];
      return { exitCode, output };
    } catch (error) {
      const cause = codeOf(error) === 'ENOENT' ? 'no such command' : messageOf(error);
      throw new InputError(
        `Cannot run ${executable}: ${cause}. Set "typetrace.ocaml.buildCommand"; empty turns the build off.`,
      );
    }
  }
}

/** The outermost dune project that holds the file, without leaving the file's workspace folder. */
function projectRootOf(file: vscode.Uri): string {
  const runFolder = runFolderOf(file);
  const ancestors = [...foldersUpFrom(dirname(file.fsPath))];
  const outermost = ancestors.findLast(
    (folder) => isInside(runFolder, folder) && isFile(join(folder, 'dune-project')),
  );
  return outermost ?? runFolder;
}

/** The output's paths are relative to `root`. */
function diagnosticsIn(output: string, root: string): Promise<[vscode.Uri, vscode.Diagnostic[]][]> {
  return Promise.all(
    parseBuildErrors(output).map(async ({ location, message, isWarning }) => {
      const path = resolve(root, location.path);
      // The compiler's columns count bytes, and converting them takes the file's text.
      const text = await readFile(path).then(decodeRaw, () => '');
      const range = toEditorRange(toUtf16Range(location, text.split(LINE_END)));
      const severity = isWarning
        ? vscode.DiagnosticSeverity.Warning
        : vscode.DiagnosticSeverity.Error;
      const diagnostic = new vscode.Diagnostic(range, message, severity);
      diagnostic.source = 'Typetrace build';
      return [vscode.Uri.file(path), [diagnostic]];
    }),
  );
}
