import { expect, test } from 'vitest';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { totalsOf, valuesOf } from '../../search/conditions.js';
import { measureConditions } from '../../src/measure/conditions.js';
import { withRunner } from '../../src/measure/runner.js';
import { surveyPairs } from '../../src/measure/survey.js';
import { temperatureCore, weightingFor } from '../../src/measure/weights.js';
import { metropolis, open, PAPER, paperEnergy } from '../support/metropolis.js';

const potential = screenedCoulomb({ ...PAPER, cutoff: 4.2 });
const request = { minDistance: 2.45, cutoff: 4.2, reach: 5, frozen: potential };
const ramp = ({ inner, outer }, r) => {
  const t = Math.max(0, Math.min(1, (r - inner) / (outer - inner)));
  return t * t * (3 - 2 * t);
};

/** Σ (w B·F + ∇·(w B)) over all particles and pairs, with the divergence from finite differences of the definition. */
function plainSum(snapshots, { origin, size }, { edge, core }, field, further) {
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
        const weight = pairsAt(at).reduce((w, { r }) => w * ramp(core, r) * (further ? ramp(further, r) : 1), edges);
        return field(pairsAt(at), forceAt(at)).map((component) => weight * component);
      };
      const force = forceAt(point);
      weighted(point).forEach((component, a) => {
        const moved = (by) => weighted(point.map((x, b) => (a === b ? x + by : x)))[a];
        total += component * force[a] + (moved(1e-6) - moved(-1e-6)) / 2e-6;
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
  const { sample, table } = await withRunner(frames, {}, async (run) => {
    const sample = { frames, survey: await surveyPairs(frames, run), orders: [1, 2.5] };
    return { sample, table: await measureConditions(sample, request, run) };
  });
  const values = valuesOf(totalsOf(table), table.nodes.map(potential.force));
  const weighting = weightingFor(sample, request);
  const expectClose = (value, plain) => expect(Math.abs(value - plain)).toBeLessThan(2e-3 * (10 + Math.abs(plain)));

  for (const [k, order] of sample.orders.entries()) {
    const field = (_, force) => force.map((f) => Math.sign(f) * Math.abs(f) ** order);
    expectClose(
      values.at(k - 2),
      plainSum(snapshots, frames.window, weighting, field, temperatureCore(sample, request, potential)),
    );
  }

  // The seventh sum rule: a cubic B-spline on the knots 4 to 8 of 22, even in the warped distance.
  const knee = 2.55 / (Math.sqrt(6) - 1);
  const h = (r) => {
    const x = Math.abs((22 * (1 + knee / 2.55) * (r - 2.45)) / (r - 2.45 + knee) - 6);
    return (Math.max(0, 2 - x) ** 3 - 4 * Math.max(0, 1 - x) ** 3) / 6;
  };
  const sumRule = (pairs, force) => force.map((_, a) => pairs.reduce((sum, { r, e }) => sum + h(r) * e[a], 0));
  expectClose(values[7], plainSum(snapshots, frames.window, weighting, sumRule));
});
