import { expect, test } from 'vitest';
import { basisOf, coefficientsOf } from '../../models/basis.js';
import { pairForm } from '../../models/model.js';
import { polynomialFamily } from '../../models/polynomial.js';
import { evenly } from '../../models/potential.js';
import { EVEN_WEIGHTS, lossOn } from '../../search/loss.js';
import { profiledCovariance, profiledEnergy, profileOut } from '../../search/nuisance.js';
import { scoreTest } from '../../search/score-test.js';
import { solve } from '../../search/solve.js';
import { combined } from '../../search/tests.js';
import { covarianceOf, propagate } from '../../search/uncertainty.js';
import { createRandom } from '../../src/base/random.js';

const basis = basisOf({ knots: evenly(1, 3, 7), jumps: [], cutoff: 3 });
const pair = pairForm(polynomialFamily(1, 3, 1), basis);
const further = { size: 2, coefficients: (theta) => [...theta] };
const CELLS = 200;

/** A regression: each cell observes random features s, and y = c·s + noise. The conditions are Σ s (frozen·s − y). */
function regression(coefficients, seed, noise = 1) {
  const random = createRandom(seed);
  const features = Array.from({ length: CELLS }, () => {
    const common = random.normal();
    return coefficients.map(() => common + random.normal());
  });
  const observed = features.map((s) =>
    s.reduce((sum, value, k) => sum + value * coefficients[k], 0.1 * noise * random.normal()),
  );
  const jacobian = coefficients.map((_, k) =>
    Float64Array.from(coefficients, (_, l) => features.reduce((sum, s) => sum + s[k] * s[l], 0)),
  );
  const linearisedAt = coefficients.map((value, k) => (k < basis.size ? value : 0));
  const misses = features.map((s, cell) => s.reduce((sum, value, k) => sum + value * linearisedAt[k], -observed[cell]));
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
      pairs: 1e6,
    })),
    linearisedAt,
    values: coefficients.map((_, k) => Float64Array.from(features, (s, cell) => s[k] * misses[cell])),
    jacobian,
    outerProducts: jacobian,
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

const termsOf = (kinds) => kinds.map((kind, n) => ({ kind, size: n === 0 ? basis.size : 2 }));

test('absorbing a term gives what fitting it would, with the same errors', async () => {
  const table = regression([...truth, 0.02, -0.01], 3);
  const joint = await solve({ loss: lossOn(table, EVEN_WEIGHTS), forms: [pair, further] });
  const rest = profileOut(table, termsOf(['pair', 'triplet']), 1, 2);
  const alone = await solve({ loss: lossOn(rest, EVEN_WEIGHTS), forms: [pair] });
  const change = alone.coefficients.map((value, k) => value - rest.linearisedAt[k]);
  const values = [...alone.theta, ...profiledEnergy(rest.profiled, change).coefficients];
  const ofPair = covarianceOf(alone);
  const profiled = profiledCovariance(rest, rest.profiled, propagate(alone.slopes, ofPair), 1);
  const variances = [ofPair[0][0], ofPair[1][1], profiled[0][0], profiled[1][1]];
  covarianceOf(joint).forEach((row, k) => {
    expect(Math.abs(values[k] - joint.theta[k])).toBeLessThan(0.3 * Math.sqrt(row[k]));
    expect(Math.abs(Math.log(variances[k] / row[k]))).toBeLessThan(0.3);
  });
});

test('a term that was left out is found if it is there, and has cautious p-values if it is not', async () => {
  const pValue = async (size, seed) => {
    const table = regression([...truth, size, 0], seed, 10);
    const moves = {
      ...table,
      conditions: table.conditions.map((each) => ({ ...each, part: 'moves' })),
      outerProducts: [],
    };
    return scoreTest(profileOut(moves, termsOf(['pair', 'triplet']), 0, 1), 0, 1).pValue;
  };
  const absent = await Promise.all(Array.from({ length: 200 }, (_, seed) => pValue(0, seed)));
  expect(Math.abs(absent.reduce((a, b) => a + b) / 200 - 0.55)).toBeLessThan(0.08);
  expect(absent.filter((p) => p < 0.05).length).toBeLessThan(13);
  expect(await pValue(0.5, 1)).toBeLessThan(1e-4);
});

test('the p-value of all tests allows for their number, and leaves out those that were not made', () => {
  const random = createRandom(1);
  const names = ['conditions', 'field', 'angular', 'triplet'];
  const overall = Array.from({ length: 4000 }, () => {
    const made = names.map((name) => ({ name, pValue: random.uniform() }));
    return combined([...made, { name: 'equilibrium', pValue: null }]).pValue;
  });
  for (const level of [0.01, 0.1, 0.5])
    expect(Math.abs(overall.filter((p) => p < level).length - 4000 * level)).toBeLessThan(3 * Math.sqrt(4000 * level));
});

test("a correction's error widens the error bars, and does not move the estimate", async () => {
  const table = regression([...truth], 1);
  const shift = table.values.map((_, k) => 20 * Math.cos(3 * k));
  const solved = (systematics) => solve({ loss: lossOn({ ...table, systematics }, EVEN_WEIGHTS), forms: [pair] });
  const [plain, corrected] = [await solved([]), await solved([{ name: 'noise', common: true, shift }])];
  expect(corrected.theta).toEqual(plain.theta);
  expect(covarianceOf(corrected)[0][0]).toBeGreaterThan(covarianceOf(plain)[0][0]);
});
