import { expect, test } from 'vitest';
import { basisOf, splinesAt } from '../../models/basis.js';
import { evenly } from '../../models/potential.js';
import { energyOf } from '../../models/term.js';
import { angularTerm } from '../../models/terms/angular.js';
import { featuresAt, landscapeTerm, polynomialTerm, wavesTerm } from '../../models/terms/field.js';
import { triangleFeatures, tripletTerm } from '../../models/terms/triplet.js';
import { valuesOf } from '../../search/conditions.js';
import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { measureConditions } from '../../src/measure/conditions.js';
import { withRunner } from '../../src/measure/runner.js';
import { between } from '../support/exact.js';
import { plainSample } from '../support/sample.js';

const basis = basisOf({ knots: evenly(0.2, 2.2, 4), jumps: [], cutoff: 2.2 });
const pair = { kind: 'pair', size: basis.size, basis, pairs: basis.nodes.map(() => 1), g: basis.nodes.map(() => 1) };

/** The features of a particle at `x` among `others`, from the definition of each kind of term. */
function plainFeatures(term, x, others, side) {
  const features = new Array(term.size).fill(0);
  const near = others.map((other) => between(x, other, side)).filter((d) => Math.hypot(...d) < 2.2);
  if (term.kind === 'angular') {
    for (const d of near) {
      const { first, values } = splinesAt(basis, Math.hypot(...d));
      term.harmonics.forEach((q, m) => {
        const y =
          d.reduce((sum, a, i) => sum + d.reduce((own, b, j) => own + a * q[i][j] * b, 0), 0) / Math.hypot(...d) ** 2;
        for (const [k, value] of values.entries())
          if (first + k < basis.size) features[m * basis.size + first + k] += y * value;
      });
    }
  } else if (term.kind === 'triplet') {
    for (const [j, a] of near.entries()) {
      for (const b of near.slice(0, j)) {
        const sides = [a, b, between(a, b)].map((d) => Math.hypot(...d));
        for (const [k, value] of triangleFeatures(term, sides).entries()) features[k] += value;
      }
    }
  } else for (const [k, value] of featuresAt(term, x)) features[k] += value;
  return features;
}

test.each([
  [2, 8],
  [3, 5],
])('the derivatives of every term are those of its definition, in %iD', async (dimension, side) => {
  const { uniform } = createRandom(dimension);
  const points = Array.from({ length: side ** dimension }, (_, n) =>
    Array.from({ length: dimension }, (_, a) => (Math.floor(n / side ** a) % side) + 0.3 + 0.4 * uniform()),
  );
  const each = (values) => values.slice(0, dimension);
  const frames = framesFromArrays([points], { window: each([0, 1, 2]).flatMap(() => [0, side]), periodic: true });
  const further = [
    angularTerm(basis, dimension),
    tripletTerm(0.7, 1.5),
    polynomialTerm(2, each([2, 3, 1]), each([1.5, 2, 3])),
    wavesTerm([each([1, -2, 0.5]), each([0, 0.7, 3])]),
    landscapeTerm(each([0.5, -1, 0]), each([4, 10, 6]), each([3, 2, 0])),
  ];
  const table = await withRunner(frames, {}, async (run) => {
    // With no pair near the wall, every weight is 1.
    const sample = await plainSample(frames, run, { moves: 0 }, { hardCore: undefined, distanceOf: () => 0.3 });
    const request = { ...energyOf([pair, ...further]), margin: 2.2 };
    return measureConditions(sample, { ...request, pass: { kind: 'full' } }, run);
  });

  const nearby = points.map((x) =>
    points.filter((other) => other !== x && Math.hypot(...between(x, other, side)) < 2.3),
  );
  further.forEach((term, n) => {
    const [laplacians, squares] = [0, 1].map(() => new Array(term.size).fill(0));
    for (const [i, x] of points.entries()) {
      const others = nearby[i].filter(
        (other) => 'basis' in term || Math.hypot(...between(x, other, side)) < (term.reach ?? 0) + 0.01,
      );
      const at = (a, by) => plainFeatures(term, x.with(a, x[a] + by), others, side);
      const here = at(0, 0);
      for (let a = 0; a < dimension; a++) {
        const [below, above] = [at(a, -1e-5), at(a, 1e-5)];
        for (let k = 0; k < term.size; k++) {
          laplacians[k] += (above[k] - 2 * here[k] + below[k]) / 1e-10;
          squares[k] += ((above[k] - below[k]) / 2e-5) ** 2;
        }
      }
    }
    const rows = table.conditions.flatMap((condition, k) => (condition.term === n + 1 ? [k] : []));
    rows.forEach((row, k) => {
      expect(Math.abs(valuesOf(table)[row] + laplacians[k]), term.kind).toBeLessThan(
        0.01 * (1 + Math.sqrt(squares[k])),
      );
      expect(table.jacobian[row][row] / (squares[k] || 1), term.kind).toBeCloseTo(Math.sign(squares[k]), 4);
    });
  });
});
