import { expect, test } from 'vitest';
import { basisOf, coefficientsOf } from '../../models/basis.js';
import { pairForm } from '../../models/model.js';
import { polynomialFamily } from '../../models/polynomial.js';
import { evenly } from '../../models/potential.js';
import { EVEN_WEIGHTS, lossOn } from '../../search/loss.js';
import { mergedRows } from '../../search/rows.js';
import { solve } from '../../search/solve.js';
import { testRows, trialOf } from '../../search/trial.js';
import { covarianceOf } from '../../search/uncertainty.js';
import { createRandom } from '../../src/base/random.js';

const basis = basisOf({ knots: evenly(1, 3, 7), jumps: [], cutoff: 3 });
const pair = pairForm(polynomialFamily(1, 3, 1), basis);
const further = { size: 2, coefficients: (theta) => [...theta] };
const CELLS = 200;

/** A regression: each cell observes random features s, and y = c·s + noise. The conditions are Σ s (frozen·s − y). */
function regression(coefficients, seed) {
  const random = createRandom(seed);
  const features = Array.from({ length: CELLS }, () => {
    const common = random.normal();
    return coefficients.map(() => common + random.normal());
  });
  const observed = features.map((s) =>
    s.reduce((sum, value, k) => sum + value * coefficients[k], 0.1 * random.normal()),
  );
  const response = coefficients.map((_, k) =>
    Float64Array.from(coefficients, (_, l) => features.reduce((sum, s) => sum + s[k] * s[l], 0)),
  );
  const frozen = coefficients.map((value, k) => (k < basis.size ? value : 0));
  const misses = features.map((s, cell) => s.reduce((sum, value, k) => sum + value * frozen[k], -observed[cell]));
  return {
    slices: CELLS,
    tiles: 1,
    straddling: 0,
    fixedSlices: true,
    graded: false,
    conditions: coefficients.map((_, k) => ({
      part: 'sumRule',
      term: Number(k >= basis.size),
      feature: k,
      centre: basis.nodes[k],
    })),
    frozen,
    values: coefficients.map((_, k) => Float64Array.from(features, (s, cell) => s[k] * misses[cell])),
    response,
    products: response,
    weights: new Float64Array(CELLS).fill(1),
  };
}

const truth = coefficientsOf(basis, pair.potential([2, -1]).energy);

test('two terms are fitted together, with errors that hold', async () => {
  const pulls = [];
  for (let seed = 0; seed < 40; seed++) {
    const solution = await solve({
      loss: lossOn(regression([...truth, 0.02, -0.01], seed), EVEN_WEIGHTS),
      forms: [pair, further],
    });
    const covariance = covarianceOf(solution);
    pulls.push(...[2, -1, 0.02, -0.01].map((value, k) => (solution.theta[k] - value) ** 2 / covariance[k][k]));
  }
  expect(Math.abs(pulls.reduce((a, b) => a + b) / pulls.length - 1)).toBeLessThan(0.35);
});

test('a term that was left out is found if it is there, and has even p-values if it is not', async () => {
  const pValue = async (size, seed) => {
    const table = regression([...truth, size, 0], seed);
    const solution = await solve({ loss: lossOn(table, EVEN_WEIGHTS, 1), forms: [pair] });
    return testRows(
      trialOf(solution),
      mergedRows(table, ({ term }) => term === 1),
    )().pValue;
  };
  const absent = await Promise.all(Array.from({ length: 100 }, (_, seed) => pValue(0, seed)));
  expect(Math.abs(absent.reduce((a, b) => a + b) / 100 - 0.5)).toBeLessThan(0.1);
  expect(await pValue(0.06, 1)).toBeLessThan(1e-4);
});
