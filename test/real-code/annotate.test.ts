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
import { isRecorded, sitesIn } from '../../src/annotate/typescript/type-targets';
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

for (const spec of PACKAGES) {
  it(spec, (t) => {
    const project = new Project({ 'tsconfig.json': { compilerOptions } });
    const sources = path.join(installed, 'node_modules', spec.replace(/@[\d.]+$/, ''), 'src');
    cpSync(sources, project.path('src'), { recursive: true });
    const config = readConfig(project.path('src/index.ts'));
    const files = config.fileNames.filter((name) => !name.endsWith('.d.ts'));
    const read = (file) => readFileSync(file, 'utf8');
    const [originals, known] = [files.map(read), errorsIn(config)];
    const annotator = new Annotator();
    const change = (file, indices, adds) => {
      const request = { path: file, unsaved: { [file]: read(file) }, indices, adds };
      const changed = annotator.change({ ...request, maxImporters: MAX_IMPORTERS.editing });
      writeFileSync(file, applyEdits(read(file), changed.edits));
      return changed;
    };

    const changes = files.map((file) => {
      const sites = sitesIn(parse(file, read(file)));
      return change(
        file,
        sites.flatMap((site, i) => (isRecorded(site) && !site.isAnnotated ? i : [])),
        true,
      );
    });
    const added = errorsIn(config).filter(
      (error) => !known.includes(error) || !known.splice(known.indexOf(error), 1),
    );
    assert.deepEqual(added, []);
    const done = changes.reduce((sum, { done }) => sum + done.size, 0);
    const refusals = changes.flatMap((one) => one.refusals);
    t.diagnostic(`${done} of ${done + refusals.length} sites annotated, in ${files.length} files`);
    for (const { name, reason } of refusals) t.diagnostic(`${name}: ${reason}`);
    assert.ok(done > 10 * refusals.length);

    for (let i = files.length - 1; i >= 0; i--)
      change(files[i], [...changes[i].done.keys()], false);
    files.forEach((file, i) => assert.equal(read(file), originals[i]));
  });
}
