import { describe, expect, test } from 'vitest';
import { basisOf, coefficientsOf, splineOf, splinesAt } from '../../models/basis.js';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { valuesOf } from '../../search/conditions.js';
import { blocked } from '../../search/loss.js';
import { measureConditions } from '../../src/measure/conditions.js';
import { pairTermOf } from '../../src/measure/pair-term.js';
import { withRunner } from '../../src/measure/runner.js';
import { forceTapers, temperatureCore, weightingFor } from '../../src/measure/weights.js';
import { metropolis, open, PAPER, paperEnergy, periodic } from '../support/metropolis.js';
import { idealGas } from '../support/monte-carlo.js';
import { plainSample } from '../support/sample.js';

const [MIN_DISTANCE, CUTOFF] = [2.45, 4.2];
const truth = screenedCoulomb({ ...PAPER, cutoff: CUTOFF });
const ramp = ({ inner, outer }, r) => {
  const t = Math.max(0, Math.min(1, (r - inner) / (outer - inner)));
  return t * t * (3 - 2 * t);
};

/** The tables for the true potential times each factor. */
const tablesOf = (frames, factors, options = {}) =>
  withRunner(frames, {}, async (run) => {
    const sample = await plainSample(frames, run, { orders: [1, 2.5], ...options });
    const { term } = await pairTermOf(sample, 0, { minDistance: MIN_DISTANCE, cutoff: CUTOFF, reach: 5 }, run);
    const tables = [];
    for (const factor of factors) {
      const coefficients = coefficientsOf(term.basis, (r) => factor * truth.energy(r));
      tables.push(
        await measureConditions(sample, { terms: [term], coefficients, margin: CUTOFF, pass: { kind: 'full' } }, run),
      );
    }
    return { sample, basis: term.basis, tables };
  });

/** −Σ (w B·F + ∇·(w B)) over all particles and pairs, with the divergence from finite differences of the definition. */
function plainSum(snapshots, { origin, size }, potential, edge, tapers, field) {
  let total = 0;
  for (const points of snapshots) {
    for (const point of points) {
      const others = points.filter(
        (other) => other !== point && Math.hypot(...other.map((x, a) => x - point[a])) < 5.1,
      );
      const pairsAt = (at) =>
        others.map((other) => {
          const r = Math.hypot(...at.map((x, a) => x - other[a]));
          return { r, e: at.map((x, a) => (x - other[a]) / r) };
        });
      const forceAt = (at) =>
        at.map((_, a) => pairsAt(at).reduce((sum, { r, e }) => sum + potential.force(r) * e[a], 0));
      const weighted = (at) => {
        const edges = at.reduce((w, x, a) => w * ramp(edge, x - origin[a]) * ramp(edge, origin[a] + size[a] - x), 1);
        const weight = pairsAt(at).reduce((w, { r }) => tapers.reduce((v, wall) => v * ramp(wall, r), w), edges);
        return field(pairsAt(at), forceAt(at)).map((component) => weight * component);
      };
      const force = forceAt(point);
      weighted(point).forEach((component, a) => {
        const moved = (by) => weighted(point.map((x, b) => (a === b ? x + by : x)))[a];
        total -= component * force[a] + (moved(1e-5) - moved(-1e-5)) / 2e-5;
      });
    }
  }
  return total;
}

test.each([
  [2, 60, 250, 4],
  [3, 24, 180, 6],
])('the tables give the same conditions as plain sums, in %iD', async (dimension, side, particles, count) => {
  const snapshots = metropolis({ energy: paperEnergy, range: 5, side, particles, frames: count, dimension });
  const frames = open(snapshots);
  const { sample, basis, tables } = await tablesOf(frames, [1]);
  const [table] = tables;
  const potential = splineOf(basis, table.linearisedAt);
  const { edge } = weightingFor(sample, CUTOFF);
  const tapers = forceTapers(sample, MIN_DISTANCE, CUTOFF);
  const expectPlain = (value, ramps, field) => {
    const plain = plainSum(snapshots, frames.window, potential, edge, ramps, field);
    expect(Math.abs(value - plain)).toBeLessThan(2e-3 * (10 + Math.abs(plain)));
  };

  const temperatures = valuesOf(table).filter((_, k) => table.conditions[k].part === 'temperatures');
  for (const [k, order] of sample.orders.entries()) {
    expectPlain(temperatures[k], [...tapers, temperatureCore(sample, MIN_DISTANCE, potential)], (_, force) =>
      force.map((f) => Math.sign(f) * Math.abs(f) ** order),
    );
  }
  const fifth = (r) =>
    r > MIN_DISTANCE && r < 5 ? (splinesAt(basis, r).values[4 - splinesAt(basis, r).first] ?? 0) : 0;
  const slope = (r) => (fifth(r + 1e-4) - fifth(r - 1e-4)) / 2e-4;
  expectPlain(valuesOf(table)[4], tapers, (pairs, force) =>
    force.map((_, a) => pairs.reduce((sum, { r, e }) => sum + slope(r) * e[a], 0)),
  );
});

describe.each([
  ['an open window', 2, (snapshots) => open(snapshots)],
  ['a periodic box', 2, periodic],
  ['a periodic box in 3D', 3, periodic],
])('trial moves in %s', async (_, dimension, framesOf) => {
  const [side, particles] = dimension === 2 ? [45, 65] : [18, 65];
  const snapshots = metropolis({ energy: paperEnergy, range: 5, side, particles, frames: 250, dimension, step: side });
  const { tables } = await tablesOf(framesOf(snapshots, side), [1, 1.01, 1.4], { moves: 3 });
  const moves = (values) => values.filter((_, k) => tables[0].conditions[k].part === 'moves');
  const pulls = (table) => moves(valuesOf(table).map((value, k) => value / Math.hypot(...blocked(table).series[k])));

  test('balance for the true potential, and not for a stronger one', () => {
    expect(Math.max(...pulls(tables[0]).map(Math.abs))).toBeLessThan(3.5);
    expect(Math.max(...pulls(tables[2]))).toBeGreaterThan(4);
  });

  test('change as their response says', () => {
    const [here, predicted, there] = [
      valuesOf(tables[0]),
      valuesOf(tables[0], tables[1].linearisedAt),
      valuesOf(tables[1]),
    ].map(moves);
    const apart = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
    expect(apart(predicted, there)).toBeLessThan(0.02 * apart(here, there));
  });
});

test('the sum rules inside a jump do not depend on how closely the reach follows it', async () => {
  const frames = idealGas({ sides: [60, 60], particles: 200, frames: 20, periodic: true });
  const insideOf = (knots) =>
    withRunner(frames, {}, async (run) => {
      const basis = basisOf({ knots, jumps: [{ distance: 3.95, gap: 0.01 }], cutoff: 4 });
      const filled = (value) => new Array(basis.size).fill(value);
      const terms = [{ kind: 'pair', size: basis.size, basis, pairs: filled(1000), g: filled(1) }];
      const request = { terms, coefficients: filled(0), margin: 4, pass: { kind: 'full' } };
      return valuesOf(await measureConditions(await plainSample(frames, run, { moves: 0 }), request, run)).slice(0, 6);
    });
  const [close, far] = [await insideOf([1, 2, 3, 3.95, 4]), await insideOf([1, 2, 3, 3.95, 4, 5])];
  for (const [k, value] of close.entries()) expect(value).toBeCloseTo(far[k], 6);
});
