import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { decodeRaw, encodeRaw } from '../../src/common/files/raw-text';
import { ByteReader, ByteWriter } from '../../src/common/format/bytes';
import { Tag } from '../../src/common/format/codes';
import { EntryBlock } from '../../src/common/format/entry-block';
import { decodeValueBlock } from '../../src/common/format/values';
import { DamageError } from '../../src/common/model/input-error';
import { Database } from '../../src/reading/storage/sqlite/database';
import { NodeTable } from '../../src/recording/writer/node-table';
import { fixture } from '../support/project';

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

it('the node table never confuses two nodes, and keeps a node that recurs', () => {
  const table = new NodeTable();
  const bytes = Buffer.alloc(8);
  const idOf = (n, newId) => table.idOf(bytes, 0, bytes.writeDoubleLE(n), newId);
  for (let n = 1; n < 3e6; n++) {
    if (idOf(n, n) !== n) assert.fail(`${n} was taken for another`);
    if (n % 1000 === 0) assert.equal(idOf(1, n + 1), 1);
  }
});

it('a damaged block gives entries with no cycle, or says what is wrong', async () => {
  const db = await Database.open(fixture('native/format-2.db'));
  const dataOf = (table) => db.read(() => db.all(`SELECT data FROM ${table}`))[0][0];
  const checks = {
    entry_blocks(data) {
      const { count, parents } = EntryBlock.decode(0, data);
      assert.ok(parents.subarray(0, count).every((parent, i) => parent >= 0 && parent <= i));
    },
    value_blocks(data) {
      const isEarlier = ({ parts }, i) =>
        parts.every(({ tag, payload }) => tag !== Tag.Node || payload <= i);
      assert.ok(decodeValueBlock(1, data).every(isEarlier));
    },
  };
  const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(255)), { minLength: 1, maxLength: 4 });
  for (const [table, check] of Object.entries(checks)) {
    const stored = dataOf(table);
    const outcomes = new Set();
    const property = fc.property(edits, fc.nat(2 * stored.length), (changes, length) => {
      const data = stored.slice(0, length);
      for (const [at, byte] of changes) data[at] = byte;
      try {
        check(data);
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof DamageError)) throw error;
        outcomes.add('refused');
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
    assert.deepEqual([...outcomes].sort(), ['read', 'refused']);
  }
  db.close();
});
