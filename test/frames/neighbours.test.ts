import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { Neighbours } from '../../src/frames/neighbours/neighbours.js';
import { edgeVectors, heightsOf, visibleShare } from '../../src/frames/window/window.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const triple = (each) => fc.tuple(each, each, each);

function framesIn(window, points) {
  return {
    dimension: window.size.length,
    coordinates: Float64Array.from(points.flat()),
    offsets: Uint32Array.of(0, points.length),
    window,
  };
}

test('finds the same distances as a search of all pairs and images, in any box', () => {
  const cases = fc.record({
    dimension: fc.constantFrom(2, 3),
    size: triple(between(4, 12)),
    tilt: triple(between(-2, 2)),
    periodic: triple(fc.boolean()),
    reach: between(0.02, 0.5),
    count: fc.integer({ min: 0, max: 40 }),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(cases, ({ dimension, size, tilt, periodic, reach, count, seed }) => {
      const cut = (all) => all.slice(0, dimension);
      const window = {
        origin: cut([-3, 100, 7]),
        size: cut(size),
        periodic: cut(periodic),
        tilt: dimension === 2 ? [tilt[0], 0, 0] : tilt,
      };
      const edges = cut(edgeVectors(window));
      const at = (fractions) =>
        window.origin.map((low, axis) => edges.reduce((sum, edge, k) => sum + fractions[k] * edge[axis], low));
      const random = createRandom(seed);
      const fractions = Array.from({ length: count }, () => edges.map(() => random.uniform()));
      const radius = reach * Math.min(...heightsOf(window));
      const shifts = window.periodic.reduce(
        (all, wraps) => all.flatMap((shift) => (wraps ? [-1, 0, 1] : [0]).map((n) => [...shift, n])),
        [[]],
      );
      const neighbours = new Neighbours();
      neighbours.load(framesIn(window, fractions.map(at)), 0, radius);
      const slots = Array.from({ length: neighbours.slots }, (_, slot) => slot).filter(
        (slot) => neighbours.owners[slot] >= 0,
      );
      expect(slots.length).toBe(count);
      for (const slot of slots) {
        const own = at(fractions[neighbours.owners[slot]]);
        const expected = fractions
          .flatMap((other) =>
            shifts.map((shift) => Math.hypot(...at(other.map((x, k) => x + shift[k])).map((x, k) => x - own[k]))),
          )
          .filter((r) => r > 0 && r < radius);
        const found = neighbours.gather(slot);
        const rounded = (all) => Array.from(all, (r) => r.toFixed(6)).sort();
        expect(rounded(neighbours.r.subarray(0, found))).toEqual(rounded(expected));
      }
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('a cluster overflows no list, and an absurd one is refused', () => {
  const window = { origin: [0, 0], size: [1e6, 1e6], periodic: [false, false] };
  const cluster = (count) =>
    framesIn(
      window,
      Array.from({ length: count }, (_, i) => [5 + i * 1e-5, 5]),
    );
  const neighbours = new Neighbours();
  neighbours.load(cluster(5000), 0, 1);
  expect(neighbours.gather(17)).toBe(4999);
  neighbours.load(cluster(21_000), 0, 1);
  expect(() => neighbours.gather(17)).toThrow(/more than 20000 neighbours/);
});

test.each([2, 3])('the visible share of a shell matches random trials in %iD', (dimension) => {
  const window = {
    origin: [0, 0, 0].slice(0, dimension),
    size: [5, 8, 4].slice(0, dimension),
    periodic: [false, false, false].slice(0, dimension),
  };
  const random = createRandom(4);
  let inside = 0;
  for (let trial = 0; trial < 40_000; trial++) {
    const way = window.size.map(() => random.normal());
    const ends = window.size.map((side, axis) => random.uniform() + (3 * way[axis]) / Math.hypot(...way) / side);
    inside += Number(ends.every((end) => end > 0 && end < 1));
  }
  expect(Math.abs(inside / 40_000 - visibleShare(window, 3))).toBeLessThan(0.01);
});
