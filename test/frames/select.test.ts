import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { resolveOptions } from '../../src/base/options.js';
import { SELECT_OPTIONS, selectFrames } from '../../src/frames/select.js';
import { framesOf } from '../diagnose/samples.js';

/** Frame f is labelled 10 f and holds particles at (f, 0), (f, 1) and (f, 2), of the types A, B and A. */
const points = [0, 1, 2, 3, 4].map((f) => [0, 1, 2].map((track) => Object.assign([f, track], { track })));
const frames = framesOf(points, [5, 3], {
  labels: Float64Array.of(0, 10, 20, 30, 40),
  types: new Uint16Array(15).map((_, position) => +(position % 3 === 1)),
  typeNames: ['A', 'B'],
  windows: points.map((_, f) => ({ origin: [0, 0], size: [5 + f, 3], periodic: [true, true] })),
});
const select = (options, from = frames) => selectFrames(from, resolveOptions(SELECT_OPTIONS, options));

test('returns the same object when everything is selected', () => {
  expect(select({})).toBe(frames);
  expect(select({ frameRange: '0:' })).toBe(frames);
});

test.each([
  [{ frameRange: '10:30' }, [10, 20, 30]],
  [{ frameRange: '15:' }, [20, 30, 40]],
  [{ frameRange: ':10' }, [0, 10]],
  [{ frameRange: 20 }, [20]],
  [{ excludeFrames: ':0, 25:35' }, [10, 20, 40]],
  [{ frameRange: '-5:3e1', excludeFrames: '10' }, [0, 20, 30]],
])('selects frames by their labels: %j', (options, labels) => {
  const selected = select(options);
  expect([...selected.labels]).toEqual(labels);
  expect([...selected.coordinates]).toEqual(labels.flatMap((label) => points[label / 10].flat()));
  expect([...selected.types]).toEqual(labels.flatMap(() => [0, 1, 0]));
  expect(selected.windows.map(({ size }) => size[0])).toEqual(labels.map((label) => 5 + label / 10));
  expect(selected.window).toBe(selected.windows[0]);
  expect(selected.warnings).toEqual([]);
});

test('selects a type, and says what that ignores', () => {
  const selected = select({ type: 'A', frameRange: '30:' });
  expect([...selected.coordinates]).toEqual([3, 0, 3, 2, 4, 0, 4, 2]);
  expect([...selected.offsets]).toEqual([0, 2, 4]);
  expect([...selected.tracks]).toEqual([0, 2, 0, 2]);
  expect(selected.types).toBeUndefined();
  expect(selected.warnings).toEqual([{ code: 'several-types', message: expect.stringMatching(/4 of 6.*ignored/) }]);
  expect(frames.warnings).toEqual([]);
});

test.each([
  [{ type: 'C' }, /no type "C".*"A", "B"/],
  [{ frameRange: '1:4' }, /--frame-range: no frame lies in 1:4.*from 0 to 40/],
  [{ excludeFrames: '0:10,50:' }, /--exclude-frames: no frame lies in 50:/],
  [{ excludeFrames: '0:' }, /leaves no frame/],
  [{ frameRange: '30:10' }, /Write 10:30/],
  [{ frameRange: '0:40:10' }, /not a range/],
  [{ frameRange: '10-30' }, /not a range/],
  [{ frameRange: [10, 30] }, /takes text/],
])('refuses %j', (options, message) => {
  expect(() => select(options)).toThrow(InputError);
  expect(() => select(options)).toThrow(message);
});

test('refuses a type where there are none, or none in the selected frames', () => {
  expect(() => select({ type: 'A' }, framesOf(points, [5, 3]))).toThrow(/no column of types/);
  const late = { ...frames, types: frames.types.map((_, position) => +(position === 14)) };
  expect(() => select({ type: 'B', frameRange: ':30' }, late)).toThrow(/no particles of type "B"/);
});

test('any text gives frames or an InputError', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'0123:,.-e ') }), (excludeFrames) => {
    let count = 1;
    try {
      count = select({ excludeFrames }).labels.length;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
    expect([1, 2, 3, 4]).toContain(count);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
