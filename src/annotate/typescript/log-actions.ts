// The action that logs the selected expression. log-placement.ts decides where the log can go.
import ts from 'typescript';
import { API_MODULE } from '../../common/model/site';
import { ApiUses } from '../../recording/transform/api/api-uses';
import { isTypeScriptPath } from '../../recording/transform/source-kind';
import { isNameOfParent, labelOf } from '../../recording/transform/syntax/names';
import { descendants, isUntraceable } from '../../recording/transform/syntax/nodes';
import type { ActionRequest, ActionResult, AvailableAction } from '../code-actions';
import { applyEdits, mergeEdits, type TextEdit } from '../text-edits';
import { quoteOf } from './code-style';
import { insertionAfterImports } from './imports';
import { waysToLog } from './log-placement';
import { nodeAround } from './nodes';
import type { TypeService, UnsavedTexts } from './type-service';

const NOT_INSTALLED = `Install the ${API_MODULE} package, or this file will run only with tracing.`;
const WOULD_CHANGE_PROGRAM = 'It cannot be logged here without changing what the program does.';
const MAX_LABEL_LENGTH = 40;

export function logActions(
  service: TypeService,
  file: ts.SourceFile,
  { path, start, end, chosen }: ActionRequest,
  unsaved: UnsavedTexts,
): AvailableAction[] {
  // With no selection the action is not listed, but its command works on the word at the cursor.
  const expression = start < end || chosen ? selectedExpression(file, start, end) : undefined;
  if (!expression) return [];
  const resolve = (): ActionResult => {
    const { logName, importEdits } = findOrImportLog(file);
    service.open(path, unsaved);
    const checker = service.editChecker({ maxImporters: 0 });
    let firstError: string | undefined;
    for (const logEdits of waysToLog(expression, logName)) {
      const edits = mergeEdits([...importEdits, ...logEdits]);
      const error = checker.newErrorIn(applyEdits(file.text, edits));
      if (!error) {
        const isPackageMissing = importEdits.length > 0 && !service.canResolve(API_MODULE);
        return { edits, note: isPackageMissing ? NOT_INSTALLED : undefined };
      }
      firstError ??= error;
    }
    return { whyNot: firstError ? `It would not compile: ${firstError}` : WOULD_CHANGE_PROGRAM };
  };
  const title = `Log ${labelOf(expression, MAX_LABEL_LENGTH)}`;
  return [{ id: 'logExpression', title, isDeferred: true, resolve }];
}

/** A selection must cover one expression exactly, apart from white space and a semicolon. */
function selectedExpression(
  file: ts.SourceFile,
  selectionStart: number,
  selectionEnd: number,
): ts.Expression | undefined {
  const selected = file.text.slice(selectionStart, selectionEnd);
  const start = selectionEnd - selected.trimStart().length;
  const end = Math.max(start, selectionStart + selected.replace(/[\s;]+$/, '').length);
  let node = nodeAround(file, start, end);
  const hasSelection = selectionStart < selectionEnd;
  if (hasSelection && (node.getStart() !== start || node.end !== end)) return undefined;
  if (ts.isExpressionStatement(node)) node = node.expression;
  if (!ts.isExpression(node) || ts.findAncestor(node, isUntraceable)) return undefined;
  if (!isNameOfParent(node)) return node;
  const { parent } = node;
  // The `b` in `a.b` stands for the whole access.
  if (ts.isPropertyAccessExpression(parent)) return parent;
  const isVariable = ts.isShorthandPropertyAssignment(parent) || ts.isVariableDeclaration(parent);
  return isVariable ? node : undefined;
}

/** The file's name for our `log`, and the edit that imports it if the file does not yet. */
function findOrImportLog(file: ts.SourceFile): { logName: string; importEdits: TextEdit[] } {
  const api = new ApiUses(file);
  const names = [...descendants(file)].filter(ts.isIdentifier);
  const imported = names.find((name) => {
    const isBound = ts.isImportSpecifier(name.parent) || ts.isBindingElement(name.parent);
    return isBound && isNameOfParent(name) && api.valueOf(name)?.is === 'logger';
  });
  if (imported) return { logName: imported.text, importEdits: [] };

  const isNameTaken =
    names.some(({ text, parent }) => text === 'log' && !ts.isPropertyAccessExpression(parent)) ||
    /(?<![.\w])log\./.test(file.text);
  const quote = quoteOf(file);
  const specifier = quote + API_MODULE + quote;
  const canUseImport =
    ts.isExternalModule(file) || isTypeScriptPath(file.fileName) || file.fileName.endsWith('.mjs');
  const statement = canUseImport
    ? `import { ${isNameTaken ? 'log as traceLog' : 'log'} } from ${specifier}`
    : `const { ${isNameTaken ? 'log: traceLog' : 'log'} } = require(${specifier})`;
  return {
    logName: isNameTaken ? 'traceLog' : 'log',
    importEdits: [insertionAfterImports(file, statement)],
  };
}
