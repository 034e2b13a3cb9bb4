import assert from 'node:assert/strict';
import { it } from 'node:test';
import { keyOf } from '../../webview/keys';

for (const [layout, held, code, key, expected] of [
  ['US', '', 'KeyJ', 'j', 'j'],
  ['US', 'shift', 'KeyN', 'N', 'N'],
  ['US', 'ctrl', 'KeyC', 'c', 'Ctrl+c'],
  ['US', 'alt', 'KeyF', 'f', undefined],
  ['US', 'alt', 'Digit1', '1', undefined],
  ['US', 'alt', 'ArrowLeft', 'ArrowLeft', undefined],
  ['US', 'shift alt', 'KeyJ', 'J', undefined],
  ['US', 'ctrl alt', 'KeyI', 'i', undefined],
  ['US', 'ctrl alt', 'Period', '.', undefined],
  ['US Mac', 'meta', 'KeyF', 'f', 'Ctrl+f'],
  ['US Mac', 'alt', 'KeyP', 'π', undefined],
  ['Dvorak', '', 'KeyC', 'j', 'j'],
  ['German', 'ctrl alt', 'Digit8', '[', '['],
  ['German', 'alt', 'BracketRight', '+', undefined],
  ['German', '', 'BracketLeft', 'ü', 'ü'],
  ['German Mac', 'alt', 'Digit5', '[', '['],
  ['Russian', '', 'KeyJ', 'о', 'j'],
  ['Russian', 'shift', 'KeyN', 'Т', 'N'],
  ['Russian', '', 'BracketLeft', 'х', '['],
  ['Russian', 'shift', 'Comma', 'Б', '<'],
  ['Russian', 'ctrl', 'KeyF', 'а', 'Ctrl+f'],
  ['Russian', 'alt', 'KeyF', 'а', undefined],
  ['Greek', '', 'KeyK', 'κ', 'k'],
  ['Hindi', '', 'KeyD', '्', 'd'],
  ['Persian', '', 'Digit3', '۳', '3'],
]) {
  it(`${layout}: ${held} ${code} means ${expected ?? 'nothing'}`, () => {
    const modifiers = Object.fromEntries(
      ['shift', 'alt', 'ctrl', 'meta'].map((name) => [`${name}Key`, held.includes(name)]),
    );
    assert.equal(keyOf({ key, code, ...modifiers }, layout.endsWith('Mac')), expected);
  });
}
