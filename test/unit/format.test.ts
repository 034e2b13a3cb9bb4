import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { decodeRaw, encodeRaw } from '../../src/files/raw-text';
import { ByteReader, ByteWriter } from '../../src/format/bytes';
import { NodeTable } from '../../src/runtime/writer/node-table';

const SEEDED = { seed: 1, numRuns: 300 };

it('numbers and text come back as they were written', () => {
  const codeUnits = fc.string({ unit: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)) });
  const signed = fc.integer({ min: -(2 ** 52) + 1, max: 2 ** 52 - 1 });
  const property = fc.property(fc.maxSafeNat(), signed, fc.double(), codeUnits, (...values) => {
    const kinds = ['unsigned', 'signed', 'double', 'text'];
    const out = new ByteWriter();
    kinds.forEach((kind, i) => out[kind](values[i]));
    const input = new ByteReader(out.view());
    assert.deepEqual(
      kinds.map((kind) => input[kind]()),
      values,
    );
    assert.ok(input.done);
  });
  fc.assert(property, SEEDED);
});

it('any bytes survive being carried as text', () => {
  const property = fc.property(fc.uint8Array(), (bytes) =>
    encodeRaw(decodeRaw(bytes)).equals(bytes),
  );
  fc.assert(property, SEEDED);
});

it('the table of nodes never confuses two, and keeps one that recurs', () => {
  const table = new NodeTable();
  const bytes = Buffer.alloc(8);
  const idOf = (n, newId) => table.idOf(bytes, 0, bytes.writeDoubleLE(n), newId);
  for (let n = 1; n < 3e6; n++) {
    if (idOf(n, n) !== n) assert.fail(`${n} was taken for another`);
    if (n % 1000 === 0) assert.equal(idOf(1, n + 1), 1);
  }
});
