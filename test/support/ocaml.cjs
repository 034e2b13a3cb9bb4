// OCaml's own compiler, standing in for its language server.
const { spawnSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');

const hasOcaml = spawnSync('ocamlc', ['-version']).status === 0;
const ANNOTATION =
  /^"a.ml" \d+ \d+ (\d+) "a.ml" \d+ \d+ (\d+)\n(?:call\([^]*?\n\)\n)?type\(\n([^]*?)\n\)/gm;

/** Compiles `text` without its markers, or throws. Gives the hover, as Markdown, at an offset. */
function compile(text) {
  const cwd = mkdtempSync(path.join(tmpdir(), 'typetrace-ocaml-'));
  try {
    const plain = text.replace(/%(debug|track|diagn)\w+/g, (marker) => ' '.repeat(marker.length));
    writeFileSync(path.join(cwd, 'a.ml'), plain);
    const { status, stderr } = spawnSync('ocamlc', ['-annot', '-c', '-w', '-a', 'a.ml'], {
      cwd,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    const types = [...readFileSync(path.join(cwd, 'a.annot'), 'utf8').matchAll(ANNOTATION)];
    // The innermost; of those on one span, the last, as for the variable of an optional parameter.
    types.reverse().sort((a, b) => a[2] - a[1] - (b[2] - b[1]));
    return (offset) => {
      const byte = Buffer.byteLength(text.slice(0, offset));
      const type = types.find(([, start, end]) => start <= byte && byte < end)?.[3];
      return type && '```ocaml\n' + type + '\n```\n---\nA description.';
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

module.exports = { compile, hasOcaml };
