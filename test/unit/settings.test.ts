import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { loadSettings } from '../../src/common/settings/load';
import { SETTING_SCHEMAS } from '../../src/common/settings/schema';
import { Project, ROOT } from '../support/project';

function load(config, environment = {}) {
  const p = new Project({ 'typetrace.config.json': config, 'below/file': '' });
  return { ...loadSettings(p.path('below'), {}, environment), dir: p.dir };
}

it('the config file is found above, however it was saved', () => {
  const text = '{\n  // why\n  "level": 2,\n  "maxFileSize": "1MB",\n  "auto": ["é/**"],\n}\n';
  const variants = [
    text,
    `\uFEFF${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
  ];
  for (const content of [...variants, Buffer.from(`\uFEFF${text}`, 'utf16le')]) {
    const { level, maxFileSize, auto, autoRoot, dir, keepRuns } = load(content);
    assert.deepEqual(
      [level, maxFileSize, auto, autoRoot, keepRuns],
      [2, 2 ** 20, ['é/**'], dir, 20],
    );
  }
});

for (const [config, environment, message] of [
  ['{\n"level" 2}', {}, /config\.json:2 is not valid JSON: colon expected/],
  ['[]', {}, /must hold a JSON object/],
  [{ levle: 2 }, {}, /"levle" in .* is not a setting/],
  [{ level: '2' }, {}, /"level" in .* must be a whole number from 0 to 9, not "2"/],
  [{ include: 'a' }, {}, /must be a list of strings/],
  [{ maxFileSize: '1KB' }, {}, /at least 64KB/],
  [{}, { TYPETRACE_MAX_VALUE_DEPTH: '-1' }, /TYPETRACE_MAX_VALUE_DEPTH must be a whole number/],
]) {
  it(`refuses ${JSON.stringify([config, environment])}`, () => {
    assert.throws(() => load(config, environment), { name: 'InputError', message });
  });
}

it('the JSON schema describes every setting', () => {
  const schema = JSON.parse(readFileSync(path.join(ROOT, 'dist/config.schema.json'), 'utf8'));
  assert.equal(schema.additionalProperties, false);
  assert.deepEqual([schema.properties.level.type, schema.properties.level.maximum], ['integer', 9]);
  for (const key of Object.keys(SETTING_SCHEMAS))
    assert.ok(schema.properties[key].description, key);
});
