import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { PointGrid } from '../../src/frames/neighbours/point-grid.js';
import { edgeVectors } from '../../src/frames/window/window.js';

test('finds the same points as a search of every point and image', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(2, 3), fc.boolean(), (seed, dimension, tilted) => {
    const { uniform } = createRandom(seed);
    const axes = [0, 1, 2].slice(0, dimension);
    const window = {
      origin: axes.map(() => 100 * uniform() - 50),
      size: axes.map(() => 8 + 8 * uniform()),
      periodic: axes.map(() => uniform() < 0.6),
      tilt: tilted ? [3, -2, 1].map((tilt, k) => (dimension === 3 || k === 0 ? tilt : 0)) : undefined,
    };
    const edges = edgeVectors(window);
    const along = (steps) => axes.map((a) => axes.reduce((sum, b) => sum + steps[b] * edges[b][a], 0));
    const place = () => along(axes.map(() => Math.min(1, 1.1 * uniform()))).map((x, a) => x + window.origin[a]);
    const points = Array.from({ length: 200 }, place);
    const grid = new PointGrid(Float64Array.from(points.flat()), 0, 200, window, 0.5 + 9 * uniform());
    const [from, radius] = [place(), 3 * uniform()];
    const images = Array.from({ length: 3 ** dimension }, (_, k) =>
      along(axes.map((a) => (window.periodic[a] ? (Math.floor(k / 3 ** a) % 3) - 1 : 0))),
    );
    const distances = points.map((point) =>
      Math.min(...images.map((shift) => Math.hypot(...point.map((x, a) => x + shift[a] - from[a])))),
    );
    const found = new Map();
    const nearest = grid.nearest(Float64Array.from(from), 0, radius, found);
    const within = [...distances.keys()].filter((index) => distances[index] <= radius);
    expect([...found.keys()].sort((a, b) => a - b)).toEqual(within);
    expect(nearest < 0).toBe(within.length === 0);
    expect(grid.distance).toBeCloseTo(Math.min(radius, ...distances), 9);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
