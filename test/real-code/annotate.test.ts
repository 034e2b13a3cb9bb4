// Annotates all of two packages' shipped sources, and takes the annotations out again.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import ts from 'typescript';
import { installTool } from '../../scripts/lib/tools.mjs';
import { applyEdits } from '../../src/annotate/text-edits';
import { Annotator, MAX_IMPORTERS } from '../../src/annotate/typescript/annotator';
import { readConfig } from '../../src/annotate/typescript/project-config';
import { canBeRecorded, targetsIn } from '../../src/annotate/typescript/type-targets';
import { parse } from '../../src/recording/transform/parse';
import { Project } from '../support/project';

const PACKAGES = ['immer@11.2.15', '@tanstack/query-core@5.108.9'];
const installed = installTool('annotated-1', PACKAGES);
const compilerOptions = {
  strict: true,
  target: 'ES2022',
  module: 'preserve',
  types: [],
  noEmit: true,
};

function errorsIn({ fileNames, options }) {
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options));
  return errors.map(({ file, code }) => `${file?.fileName} TS${code}`);
}

/** The errors in `after` that are left once each error in `before` has cancelled one. */
function newErrors(before, after) {
  const remaining = [...after];
  for (const error of before) {
    if (remaining.includes(error)) remaining.splice(remaining.indexOf(error), 1);
  }
  return remaining;
}

const read = (file) => readFileSync(file, 'utf8');

for (const spec of PACKAGES) {
  it(`annotates ${spec} with no new error, and restores its text exactly`, (t) => {
    const project = new Project({ 'tsconfig.json': { compilerOptions } });
    const sources = path.join(installed, 'node_modules', spec.replace(/@[\d.]+$/, ''), 'src');
    cpSync(sources, project.path('src'), { recursive: true });
    const config = readConfig(project.path('src/index.ts'));
    const files = config.fileNames.filter((name) => !name.endsWith('.d.ts'));
    const originalTexts = files.map(read);
    const originalErrors = errorsIn(config);
    const annotator = new Annotator();
    const change = (file, operation, indices) => {
      const request = { path: file, unsaved: { [file]: read(file) }, indices, operation };
      const result = annotator.change({ ...request, maxImporters: MAX_IMPORTERS.editing });
      writeFileSync(file, applyEdits(read(file), result.edits));
      return result;
    };

    const results = files.map((file) => {
      const unannotated = targetsIn(parse(file, read(file))).flatMap((target, i) =>
        canBeRecorded(target) && !target.isAnnotated ? i : [],
      );
      return change(file, 'add', unannotated);
    });
    assert.deepEqual(newErrors(originalErrors, errorsIn(config)), []);
    const annotated = results.reduce((sum, { changed }) => sum + changed.size, 0);
    const refusals = results.flatMap((result) => result.refusals);
    const total = annotated + refusals.length;
    t.diagnostic(`${annotated} of ${total} targets annotated, in ${files.length} files`);
    for (const { name, reason } of refusals) t.diagnostic(`${name}: ${reason}`);
    assert.ok(annotated > 10 * refusals.length);

    for (let i = files.length - 1; i >= 0; i--) {
      change(files[i], 'remove', [...results[i].changed.keys()]);
    }
    files.forEach((file, i) => assert.equal(read(file), originalTexts[i]));
  });
}
