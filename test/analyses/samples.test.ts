import { expect, test } from 'vitest';
import { verdictOf } from '../../search/verdict.js';
import { findingsIn } from '../../src/analyses/judge/samples.js';
import { fitSamples, framesFromArrays, InputError } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { misses } from '../support/exact.js';
import { idealGas } from '../support/monte-carlo.js';
import { fluid, SCREENING, yukawa } from '../support/states.js';

test('two densities give one u(r), better than either alone', async () => {
  const dilute = { name: 'dilute\u001b', frames: fluid({ density: 0.08, frames: 30, periodic: false, seed: 2 }) };
  const result = await fitSamples([fluid({ density: 0.15, frames: 20 }), dilute], { model: 'screened-coulomb' });
  const { samples, verdict, parameters, potential, data } = result;
  expect(verdict.status).toBe('consistent');
  expect(verdict.tests.find(({ name }) => name === 'samples').outcome).toBe('passed');
  expect(misses(potential, potential.u, yukawa(SCREENING), [1.2, 2]).pull).toBeLessThan(2.8);
  for (const own of samples)
    expect(parameters.screeningLength.error).toBeLessThan(own.parameters.screeningLength.error);
  expect(samples.map(({ name, data }) => [name, data.positions])).toEqual([
    ['sample 1', 6000],
    [dilute.name, 9000],
  ]);
  expect(data).toMatchObject({ frames: 50, positions: 15_000 });
  expect(describeFit(result)).toMatch(/Samples +2, which agree[\s\S]*Sample 2 +dilute\\x1b/);
});

const gas = (seed, sides = [30, 30]) => idealGas({ sides, particles: 20, frames: 3, seed });
const typed = (names) =>
  framesFromArrays({ x: [0, 1, names.length], y: [0, 2, 1], type: [...names, 'A'].slice(0, 3) }, { lengthUnit: 'um' });

test.each([
  ['at least two samples', [gas(1)], {}],
  ['at least two samples', gas(1), {}],
  ['Expected frames', ['a.csv', 'b.csv'], {}],
  ['is 2D and "sample 2" is 3D', [gas(1), gas(2, [30, 30, 30])], {}],
  ['one unit of length', [gas(1), { ...gas(2), lengthUnit: 'px' }], {}],
  ['the same positions', [gas(1), gas(1)], {}],
  ['--three-body cannot', [gas(1), gas(2)], { threeBody: true }],
  ['--loss paper', [gas(1), gas(2)], { loss: 'paper' }],
  ['the same types', [typed('AB'), typed('ABC')], { byType: true }],
  ['In "sample 1": Too few close pairs', [typed('AB'), gas(2)], {}],
])('refuses: %s', async (message, samples, options) => {
  const error = await fitSamples(samples, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

const verdictWith = (tests, reasons = []) => ({
  pValue: 0.5,
  reasons,
  tests: Object.entries(tests).map(([name, pValue]) => ({
    name,
    pValue,
    outcome: pValue < 0.005 ? 'failed' : 'passed',
  })),
});
const judged = (triplet, pValue) => {
  const samples = [0.5, triplet].map((own, k) => ({
    name: 'ab'[k],
    verdict: verdictWith({ conditions: 0.5, triplet: own }, ['Triangles.']),
  }));
  const conditions = { findings: [{ name: 'conditions', pValue: 0.5 }], lacking: [], failures: [] };
  return verdictOf(
    conditions,
    [...samples.flatMap(findingsIn), { name: 'samples', pValue, reasons: ['They differ.'] }],
    [],
  );
};

test("the overall p allows for the test of agreement and for each sample's own", () => {
  // Two samples, and a quarter of the chance of a false alarm.
  expect(judged(0.002, 0.5).pValue).toBeCloseTo(1 - 0.998 ** 8, 10);
  expect(judged(0.002, 0.5).status).toBe('consistent');
  expect(judged(0.0001, 0.5)).toMatchObject({ status: 'inconsistent', reasons: ['In "b": Triangles.'] });
  expect(judged(0.5, 0.001)).toMatchObject({ status: 'inconsistent', reasons: ['They differ.'] });
});
