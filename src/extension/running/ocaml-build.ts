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
import { runFolderOf } from '../workspace';

const MAX_OUTPUT = 1 << 22;

/** Runs the configured build, one at a time, and lists its errors under Problems. */
export class OcamlBuild implements vscode.Disposable {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection('typetrace-ocaml');
  private child: ChildProcess | undefined;
  private latest: Promise<unknown> = Promise.resolve();
  private turn = 0;

  constructor(private readonly status: StatusItem) {}

  hasErrorsIn(uri: vscode.Uri): boolean {
    return (this.diagnostics.get(uri)?.length ?? 0) > 0;
  }

  /** False if the build fails, or a later one takes its place. */
  run(saved: vscode.Uri): Promise<boolean> {
    const line = vscode.workspace
      .getConfiguration('typetrace', saved)
      .get<string>('ocaml.buildCommand');
    if (!line?.trim()) return Promise.resolve(true);
    const turn = ++this.turn;
    this.child?.kill();
    // Dune refuses to start while another build holds its lock.
    const result = this.latest.then(
      () =>
        turn === this.turn &&
        this.status.during('Building', () => this.build(line, rootOf(saved), turn)),
    );
    this.latest = result.catch(() => {});
    return result;
  }

  dispose(): void {
    this.child?.kill();
    this.diagnostics.dispose();
  }

  private async build(line: string, cwd: string, turn: number): Promise<boolean> {
    const [executable = '', ...args] = splitWords(line);
    const child = (this.child = spawn(executable, args, {
      cwd,
      stdio: ['ignore', 'pipe', 'pipe'],
    }));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream
        ?.setEncoding('utf8')
        .on('data', (text: string) => void (output.length < MAX_OUTPUT && (output += text)));
    }
    const [exitCode] = (await once(child, 'close').catch((error: unknown) => {
      const cause = codeOf(error) === 'ENOENT' ? 'no such command' : messageOf(error);
      throw new InputError(
        `Cannot run ${executable}: ${cause}. Set "typetrace.ocaml.buildCommand"; empty turns the build off.`,
      );
    })) as [number | null];
    if (turn !== this.turn) return false;

    const found = await diagnosticsIn(
      output,
      /^Entering directory '(.*)'/m.exec(output)?.[1] ?? cwd,
    );
    this.diagnostics.clear();
    this.diagnostics.set(found);
    if (exitCode === 0 || found.length > 0) return exitCode === 0;
    throw new InputError(
      `${line} failed: ${abbreviate(output.trim(), 500) || `exit code ${exitCode}`}`,
    );
  }
}

/** The outermost dune project that holds the file, within its workspace folder. */
function rootOf(file: vscode.Uri): string {
  const top = runFolderOf(file);
  const above = [...foldersUpFrom(dirname(file.fsPath))].filter((folder) => isInside(top, folder));
  return above.findLast((folder) => isFile(join(folder, 'dune-project'))) ?? top;
}

function diagnosticsIn(output: string, root: string): Promise<[vscode.Uri, vscode.Diagnostic[]][]> {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  return Promise.all(
    parseBuildErrors(output).map(async ({ location, message, isWarning }) => {
      const path = resolve(root, location.path);
      const lines = (await readFile(path).then(decodeRaw, () => '')).split(LINE_END);
      const range = toEditorRange(toUtf16Range(location, lines));
      const diagnostic = new vscode.Diagnostic(range, message, isWarning ? Warning : Error);
      diagnostic.source = 'Typetrace build';
      return [vscode.Uri.file(path), [diagnostic]];
    }),
  );
}
