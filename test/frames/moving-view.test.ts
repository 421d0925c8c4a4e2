import fc from 'fast-check';
import { expect, test } from 'vitest';
import { structure } from '../../src/analyses/structure/structure.js';
import { followView } from '../../src/frames/corrections/moving-view.js';
import { densityOf } from '../../src/frames/frames.js';
import { asFrames, freeVideo, snapshots } from '../support/recordings.js';

const SIZE = { frames: 60, particles: 100 };
const seenFrom = (cornerAt, seed = 1) =>
  snapshots({ ...SIZE, seed }, ({ uniform }, frame) => cornerAt(frame).map((low) => low + 50 * uniform()));

test('each frame gets its own view, whatever the path', () => {
  const paths = [
    (speed) => (frame) => [speed * frame, -speed * frame],
    (speed) => (frame) => [0, 40 * speed * Math.sin(frame / 7)],
    (speed) => (frame) => [frame < 30 ? 0 : 40 * speed, 0],
    (speed) => (frame) => [1e4 + 8 * Math.sin(frame ** 2), speed * frame],
  ];
  const property = fc.property(
    fc.constantFrom(...paths),
    fc.double({ min: 0.15, max: 0.6, noNaN: true }),
    fc.nat(),
    (path, speed, seed) => {
      const cornerAt = path(speed);
      const frames = followView(asFrames(seenFrom(cornerAt, seed)));
      const misses = frames.windows.flatMap(({ origin }, frame) =>
        origin.map((low, axis) => Math.abs(low - cornerAt(frame)[axis])),
      );
      // The outermost of 100 particles is 0.5 from the edge on average, and a view that shakes is known no better.
      expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toBeLessThan(1.5 * 0.5);
      expect(densityOf(frames) * 25).toBeCloseTo(1, 1);
      for (const [frame, { origin, size }] of frames.windows.entries()) {
        const own = frames.coordinates.subarray(2 * frames.offsets[frame], 2 * frames.offsets[frame + 1]);
        expect(own.every((x, at) => x >= origin[at % 2] && x <= origin[at % 2] + size[at % 2] + 1e-9)).toBe(true);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 12, endOnFailure: true });
});

test('g(r) of an ideal gas is 1, unless the correction is turned off', async () => {
  const frames = asFrames(seenFrom((frame) => [0.3 * frame, 0.2 * frame]));
  const bins = { maxDistance: 10, binWidth: 1 };
  const far = ({ structure: { g } }) => (g[7] + g[8]) / 2;
  const followed = await structure(frames, bins);
  expect(far(followed)).toBeCloseTo(1, 1);
  expect(followed.corrections.map(({ name }) => name)).toEqual(['moving-view']);
  expect(Math.abs(followed.corrections[0].values.x.value - 17.7)).toBeLessThan(2);
  expect(far(await structure(frames, { ...bins, fixedView: true }))).toBeGreaterThan(1.1);
});

test('a view that moves out of the given window is followed at its one edge', () => {
  const frames = followView(
    asFrames(
      seenFrom((frame) => [0.4 * frame, 0]),
      { window: [0, 50, 0, 50] },
    ),
  );
  expect(densityOf(frames) * 25).toBeCloseTo(1, 1);
});

test('a round view keeps its outline', () => {
  const discs = snapshots({ frames: 100, particles: 400 }, ({ uniform }, frame) => {
    const [r, angle] = [30 * Math.sqrt(uniform()), 2 * Math.PI * uniform()];
    return [0.3 * frame + r * Math.cos(angle), r * Math.sin(angle)];
  });
  const { windows } = followView(asFrames(discs));
  const [x, y, radius] = windows[90].outline.edge.circle;
  expect(Math.hypot(x - 27, y, radius - 30)).toBeLessThan(1.5);
});

test.each([
  ['a fixed view', (seed) => seenFrom(() => [0, 0], seed)],
  ['a slow video that drifts', (seed) => freeVideo({ ...SIZE, sides: [50, 50], step: 0.2, drift: [0.1, 0], seed })],
  [
    'a cloud that moves',
    (seed) => snapshots({ ...SIZE, seed }, ({ normal }, frame) => [frame + 8 * normal(), 8 * normal()]),
  ],
  [
    'a crystal that drifts',
    (seed) => {
      let site = 0;
      return snapshots({ ...SIZE, seed }, ({ normal }, frame) =>
        [(site % 10) + ((0.07 * frame) % 1), Math.floor(site++ / 10) % 10].map((x) => x + 0.03 * normal()),
      );
    },
  ],
])('%s is left alone', (_, make) => {
  for (let seed = 1; seed <= 5; seed++) expect(followView(asFrames(make(seed))).windows).toBeUndefined();
});
