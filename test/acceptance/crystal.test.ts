import { expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { fit, framesFromArrays } from '../../src/index.js';
import { accuracy } from '../support/metropolis.js';

const energy = (r) => (400 * Math.exp((1 - r) / 0.3)) / r;
const [ACROSS, ROWS, SPACING, RANGE] = [20, 24, 2.4, 5];
const SIDES = [ACROSS * SPACING, (ROWS * SPACING * Math.sqrt(3)) / 2];

/** Metropolis Monte Carlo of a triangular crystal, whose particles keep their neighbours. */
function crystal(seed) {
  const random = createRandom(seed, 'crystal');
  const points = Array.from({ length: ACROSS * ROWS }, (_, i) => {
    const row = Math.floor(i / ACROSS);
    return [((i % ACROSS) + (row % 2) / 2) * SPACING, (row * SIDES[1]) / ROWS];
  });
  const along = (a, b, axis) => a[axis] - b[axis] - SIDES[axis] * Math.round((a[axis] - b[axis]) / SIDES[axis]);
  const apart = (a, b) => Math.sqrt(along(a, b, 0) ** 2 + along(a, b, 1) ** 2);
  const near = points.map((own) => points.filter((other) => other !== own && apart(own, other) < RANGE));
  const energyAt = (i, place) => near[i].reduce((sum, other) => sum + energy(apart(place, other)), 0);
  return Array.from({ length: 220 }, () => {
    for (let move = 0; move < 4 * points.length; move++) {
      const i = move % points.length;
      const tried = points[i].map((x, axis) => (x + 0.6 * (random.uniform() - 0.5) + SIDES[axis]) % SIDES[axis]);
      if (Math.log(random.uniform()) < energyAt(i, points[i]) - energyAt(i, tried)) Object.assign(points[i], tried);
    }
    return points.map((point) => [...point]);
  }).slice(20);
}

test.each([1, 2])(
  'u(r) is found in a crystal, though its potential of mean force is far off (seed %i)',
  async (seed) => {
    const result = await fit(framesFromArrays(crystal(seed), { window: [0, SIDES[0], 0, SIDES[1]], periodic: true }));
    expect(accuracy(result, energy, 2.2, 3.2).rms).toBeLessThan(0.3);
    expect(result.verdict.status).not.toBe('inconsistent');
  },
);
