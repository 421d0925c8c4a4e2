import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordedFrames } from '../../src/analyses/correct/recorded-frames.js';
import { createRandom } from '../../src/base/random.js';
import { asFrames, freeVideo } from '../support/recordings.js';

const video = (step, seed = 1) => freeVideo({ sides: [60, 60], particles: 40, frames: 60, step, seed });

/** Each frame comes once, and then as many more times as `copies` says, in another order and with noise. */
function converted(frames, copies, noise) {
  const { normal } = createRandom(2);
  const shaken = (points) => points.map((point) => point.map((x) => x + noise * normal())).reverse();
  return frames.flatMap((points, k) => [points, ...Array.from({ length: copies(k) }, () => shaken(points))]);
}

test('copies are left out, however many there are', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 6 }),
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom(0.3, 20),
    fc.nat(),
    (every, copies, step, seed) => {
      const frames = recordedFrames(asFrames(converted(video(step, seed), (k) => (k % every ? 0 : copies), 0.02)), {});
      expect(frames.labels.length).toBe(60);
      expect(frames.corrections).toMatchObject([
        { name: 'repeated-frames', values: { frames: { value: copies * Math.ceil(60 / every) } } },
      ]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test('they leave gaps in time, and can be kept', () => {
  const frames = asFrames(converted(video(0.3), (k) => k % 2, 0.02));
  expect([...recordedFrames(frames, {}).labels.slice(0, 5)]).toEqual([0, 1, 3, 4, 6]);
  expect(recordedFrames(frames, { keepRepeats: true }).labels.length).toBe(90);
});

test.each([
  ['plain video', video(0.3)],
  ['a slow video and then a fast one', [...video(0.05), ...video(0.5, 2)]],
  ['whole pixels', video(0.35).map((points) => points.map((point) => point.map(Math.round)))],
  ['short bursts', [1, 2, 3, 4, 5, 6, 7, 8].flatMap((seed) => video(0.2, seed).slice(0, 5))],
])('%s: nothing repeats', (_, snapshots) => {
  expect(recordedFrames(asFrames(snapshots), {}).corrections).toBeUndefined();
});
