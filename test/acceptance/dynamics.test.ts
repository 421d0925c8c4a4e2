import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { curveOf, withCore, withCutoff } from '../../models/potential.js';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { createRandom } from '../../src/base/random.js';
import { Dynamics } from '../../src/simulate/dynamics.js';
import { normalLevels } from '../../src/simulate/kicks.js';
import { PRESETS } from '../../src/simulate/presets.js';
import { scalesOf } from '../../src/simulate/scales.js';
import { forEachPair, sumOverPairs } from '../support/all-pairs.js';

const paper = screenedCoulomb({ screeningLength: 0.2084, charge: 4123, diameter: 1.58 });
const soft = withCutoff(
  curveOf((r) => 2 * Math.exp(-r * r)),
  3,
);

test('the kicks have the first five moments of a normal distribution', () => {
  const levels = normalLevels();
  [0, 1, 0, 3, 0].forEach((expected, k) => {
    expect(levels.reduce((sum, value) => sum + value ** (k + 1), 0) / levels.length).toBeCloseTo(expected, 5);
  });
});

test('the compiled step is the plain Leimkuhler-Matthews step over all pairs, in any box', () => {
  const boxes = fc.array(fc.double({ min: 6, max: 24, noNaN: true }), { minLength: 2, maxLength: 3 });
  fc.assert(
    fc.property(boxes, fc.integer({ min: 2, max: 90 }), fc.nat(), (size, count, seed) => {
      const [d, step, steps] = [size.length, 0.01, 40];
      const place = createRandom(seed, 'place');
      const x = Float64Array.from({ length: count * d }, (_, at) => place.uniform() * size[at % d]);
      const box = { size, coordinates: x.slice() };
      new Dynamics(box, soft, step, scalesOf(soft, 0.1, d), createRandom(seed)).advance(steps);

      const [random, levels, words] = [createRandom(seed), normalLevels(), new Int32Array(count)];
      const draw = () => {
        random.fill(words, 0, count);
        return x.map((_, at) => levels[(words[Math.floor(at / d)] >>> (2 + 10 * (at % d))) & 1023]);
      };
      const frames = { coordinates: x, offsets: [0, count], dimension: d, window: { size } };
      for (let n = 0, before = draw(); n < steps; n++) {
        const [{ forces }, now] = [sumOverPairs(frames, soft), draw()];
        for (let at = 0; at < x.length; at++)
          x[at] += step * forces[at] + (Math.sqrt(2 * step) * (before[at] + now[at])) / 2;
        before = now;
      }
      const laps = x.map((value, at) => (value - box.coordinates[at]) / size[at % d]);
      expect(Math.max(...laps.map((lap, at) => Math.abs(lap - Math.round(lap)) * size[at % d]))).toBeLessThan(2e-3);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('particles that start on top of each other part without flying off', () => {
  const box = { size: [100, 100], coordinates: Float64Array.of(50, 50, 50, 50, 50.3, 50) };
  const scales = scalesOf(paper, 0.03, 2);
  new Dynamics(box, paper, scales.step, scales, createRandom(1)).advance(20);
  const distances = [];
  forEachPair({ ...box, offsets: [0, 3], dimension: 2, window: box }, 0, 50, (_i, _j, r) => distances.push(r));
  expect(distances).toHaveLength(3);
  expect(Math.min(...distances)).toBeGreaterThan(2);
  expect(Math.max(...distances)).toBeLessThan(6);
});

describe('free particles', () => {
  test.each([
    [2, 30],
    [3, 30],
    [2, 2000],
  ])('spread as ⟨Δr²⟩ = 2dDt in %iD at %i frames a second', async (dimension, frameRate) => {
    const particles = 4000;
    const options = { charge: 0, diameter: 1, viscosity: 1, temperature: 293, density: 0.001 };
    const {
      coordinates: x,
      window,
      labels,
    } = await simulate({ ...options, dimension, particles, frameRate, frames: 11 });
    // kT/(3πησ) for a sphere of 1 µm in water at 20 °C.
    const diffusion = 0.4292;
    expect(labels[10]).toBeCloseTo(10 / frameRate, 12);
    const stride = particles * dimension;
    for (const lag of [1, 5]) {
      const squares = x.subarray(lag * stride).map((value, at) => {
        const laps = (value - x[at]) / window.size[0];
        return ((laps - Math.round(laps)) * window.size[0]) ** 2;
      });
      const spread = squares.reduce((sum, square) => sum + square) / squares.length;
      expect(Math.abs(spread / ((2 * diffusion * lag) / frameRate) - 1)).toBeLessThan(0.04);
    }
  });
});

describe('equilibrium', () => {
  test.each([
    ['dilute', paper, { density: 0.032, particles: 60, frames: 8000 }],
    ['dense', paper, { density: 0.1, particles: 60, frames: 2000 }],
  ])('has T_conF = 1 ± 0.02: %s', async (_, potential, options) => {
    const { temperature } = sumOverPairs(await simulate({ potential, ...options }), potential);
    expect(Math.abs(temperature - 1)).toBeLessThan(0.02);
  });

  // Two particles alone are distributed exactly as exp(−u), whatever the dynamics.
  const sticky = withCore(
    withCutoff(
      curveOf((r) => -Math.exp(-(r - 1) / 0.2)),
      1.6,
    ),
    1,
  );
  test.each([
    ['a well', PRESETS.attractive.potential, 2, [0, 1.8, 2.1, 2.6, 3.2], 30_000],
    ['a hard core', sticky, 2, [0, 1, 1.1, 1.3, 1.6], 1500],
    ['a soft core in 3D', soft, 3, [0, 1, 1.5, 2, 3], 30_000],
  ])('gives one pair the Boltzmann distribution: %s', async (_, potential, dimension, edges, count) => {
    const volume = (2.01 * potential.cutoff) ** dimension;
    const frames = await simulate({ potential, dimension, density: 2 / volume, particles: 2, frames: count });
    const weight = (from, to, of) => {
      let sum = 0;
      for (let r = from + 5e-5; r < to; r += 1e-4) sum += of(r) * 2 * Math.PI * (dimension - 1) * r ** (dimension - 1);
      return sum * 1e-4;
    };
    const total = volume + weight(0, potential.cutoff, (r) => Math.expm1(-potential.energy(r)));
    const distances = new Float64Array(count).fill(Infinity);
    for (let frame = 0; frame < count; frame++) {
      forEachPair(frames, frame, potential.cutoff, (_i, _j, r) => distances.fill(r, frame, frame + 1));
    }
    for (let bin = 0; bin + 1 < edges.length; bin++) {
      const expected = weight(edges[bin], edges[bin + 1], (r) => Math.exp(-potential.energy(r))) / total;
      const shares = Array.from({ length: 20 }, (_, block) => {
        const part = distances.subarray((block * count) / 20, ((block + 1) * count) / 20);
        return part.filter((r) => r >= edges[bin] && r < edges[bin + 1]).length / part.length;
      });
      const mean = shares.reduce((sum, share) => sum + share) / 20;
      const error = Math.sqrt(shares.reduce((sum, share) => sum + (share - mean) ** 2, 0) / (20 * 19));
      expect(Math.abs(mean - expected)).toBeLessThan(4 * error);
      expect(error).toBeLessThan(0.25 * expected);
    }
  });

  test('is forgotten from one frame to the next by default, but not in video', async () => {
    const correlation = async (options) => {
      const frames = await simulate({ particles: 60, frames: 2000, ...options });
      const energies = new Float64Array(2000).map((_, frame) => {
        let energy = 0;
        forEachPair(frames, frame, paper.cutoff, (_i, _j, r) => {
          energy += paper.energy(r);
        });
        return energy;
      });
      const mean = energies.reduce((sum, energy) => sum + energy) / 2000;
      const product = (lag) => energies.subarray(lag).reduce((sum, u, i) => sum + (u - mean) * (energies[i] - mean), 0);
      return product(1) / product(0);
    };
    expect(await correlation({})).toBeLessThan(0.2);
    expect(await correlation({ frameRate: 30 })).toBeGreaterThan(0.4);
  });
});
