import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureOf } from '../../src/cli/failures.js';

test('whatever is thrown becomes one short line, which says whose fault it is', () => {
  const text = fc.oneof(fc.string(), fc.constant(`x\n    at f (file.js:1:1)\n${'source;'.repeat(1e4)}`));
  const thrown = fc.oneof(
    text,
    text.map((message) => new TypeError(message)),
    fc.constantFrom(undefined, null, 7, {}),
  );
  const property = fc.property(thrown, (value) => {
    expect(failureOf(value)).toEqual({
      status: 1,
      line: expect.stringMatching(/^This is a fault of pairfit.{1,280}$/),
    });
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  () => new ArrayBuffer(2 ** 52),
  () => new SharedArrayBuffer(2 ** 52),
  () => new WebAssembly.Memory({ initial: 1, maximum: 1 }).grow(1),
])('a failed allocation is a lack of memory, and no fault (%#)', (allocate) => {
  expect.assertions(1);
  try {
    allocate();
  } catch (error) {
    expect(failureOf(error)).toEqual({ status: 2, line: expect.stringContaining('too little memory') });
  }
});
