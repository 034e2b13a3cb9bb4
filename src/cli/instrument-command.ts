import { realpathSync } from 'node:fs';
import { Command } from 'commander';
import { portableRelative } from '../common/files/folders';
import { readTextFile } from '../common/files/text-file';
import { InputError } from '../common/model/input-error';
import { formatProblem } from '../common/model/problem';
import { lookUpInOtherFiles } from '../recording/project/cross-file-lookup';
import { loadCompiler } from '../recording/project/load-compiler';
import { Project } from '../recording/project/project';
import { hasNoExtension, isSourcePath } from '../recording/transform/source-kind';
import { printLines, say } from './output';
import { addSettingFlags, settingsFrom } from './setting-flags';

export function instrumentCommand(): Command {
  const command = new Command('instrument')
    .description('Print a source file with its trace code.')
    .argument('<FILE>')
    .option('--js', 'Strip the types too, as a run does.')
    .action(instrument);
  return addSettingFlags(command, ['compileLevel', 'auto', 'autoWords', 'tsconfig']);
}

async function instrument(file: string, { js }: { js?: boolean }, command: Command): Promise<void> {
  const source = readTextFile(file);
  if (!isSourcePath(file) && !hasNoExtension(file)) {
    throw new InputError(`${file} is not TypeScript or JavaScript source.`);
  }
  const path = realpathSync(file);
  const projectOptions = new Project(settingsFrom(command)).compileOptions(path);
  const options = { ...projectOptions, path: portableRelative(process.cwd(), path) };
  const compiler = loadCompiler();
  const crossFileInfo = js
    ? lookUpInOtherFiles(compiler.parse(path, source), projectOptions).crossFileInfo
    : {};
  // The file is compiled even without `--js`, to learn its problems and its module format.
  const { code, format, problems, syntaxError } = compiler.compile(source, options, crossFileInfo);
  if (syntaxError) throw new InputError(formatProblem(file, syntaxError));
  for (const problem of problems) say(formatProblem(file, problem));
  // If `isModule` is undefined, the file's syntax decides.
  const isModule = format === 'module' ? true : undefined;
  const text = js ? code : compiler.instrument(source, { ...options, isModule }).code;
  await printLines([text.toWellFormed().replace(/\n$/, '')]);
}
