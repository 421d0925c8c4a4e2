import { expect, test } from 'vitest';
import { validate } from '../../dist/src/index.js';
import { describeValidation } from '../../dist/src/present/validation-summary.js';

/** The warnings about a defect in the data. */
const DEFECTS = [
  'close-pairs',
  'stuck-particles',
  'anisotropy',
  'pixel-locking',
  'density-gradient',
  'several-types',
  'no-interaction',
];

async function run(options) {
  const counted = [];
  const onProgress = ({ fits }) => fits && counted.push(fits);
  const result = await validate({ replicas: 200, frames: 100, ...options, onProgress });
  const raising = (code) => counted.filter((fits) => fits.some(({ warnings }) => warnings.includes(code))).length;
  const raised = [...new Set(counted.flat().flatMap(({ warnings }) => warnings))].map(
    (code) => `${code} ${raising(code)}`,
  );
  console.log(`${describeValidation(result)}\nReplicas with each warning: ${raised.join(', ') || 'none'}`);
  expect.soft(raising('external-field') / counted.length).toBeLessThanOrEqual(0.03);
  return { models: result.models, replicas: counted };
}

function expectHonest([coulomb, spline]) {
  for (const { coverage } of [coulomb.parameters.screeningLength, coulomb.parameters.charge, spline.potential]) {
    expect.soft(coverage.value).toBeGreaterThanOrEqual(0.9);
    expect.soft(coverage.value).toBeLessThanOrEqual(0.99);
  }
  for (const { verdicts } of [coulomb, spline]) {
    expect.soft(verdicts.inconsistent.value).toBeLessThanOrEqual(0.03);
    expect.soft(verdicts.undetermined.value + verdicts.refused.value).toBeLessThanOrEqual(0.05);
  }
}

test("at the paper's conditions κ⁻¹ is unbiased and near the bound, and clean data raise no warnings", async () => {
  const { models, replicas } = await run({ preset: 'repulsive' });
  const { bias, scatter, bound } = models[0].parameters.screeningLength;
  expect.soft(Math.abs(bias.value)).toBeLessThan(0.01);
  expect.soft(scatter.value / bound.value).toBeLessThanOrEqual(1.35);
  expectHonest(models);
  const warned = replicas.filter((fits) => fits.some(({ warnings }) => warnings.length > 0));
  expect.soft(warned.length / replicas.length).toBeLessThanOrEqual(0.05);
});

test.each([
  ['in a dense sample', { density: 0.25 / 1.58 ** 2, particles: 900, replicas: 60 }],
  ['in 3D', { screeningLength: 0.45, charge: 1500, diameter: 2, density: 0.005, fieldOfView: [68, 60, 40] }],
  ['in video at 30 frames a second', { frameRate: 30, frames: 600, replicas: 100 }],
  ['in 30 frames', { frames: 30, replicas: 100 }],
  ['in one large frame', { particles: 40_000, frames: 1, replicas: 60 }],
])('the error bars cover the truth %s', async (_, options) => {
  const { models, replicas } = await run(options);
  expectHonest(models);
  const warned = replicas.filter((fits) =>
    fits.some(({ warnings }) => warnings.some((code) => DEFECTS.includes(code))),
  );
  expect.soft(warned.length / replicas.length).toBeLessThanOrEqual(0.05);
});

test('a well is found with no model, and the band covers it', async () => {
  const [{ potential, verdicts }] = (await run({ preset: 'attractive', frames: 200, replicas: 100 })).models;
  expect.soft(potential.coverage.value).toBeGreaterThanOrEqual(0.9);
  expect.soft(verdicts.inconsistent.value).toBeLessThanOrEqual(0.03);
});

test('30 nm of noise is corrected', async () => {
  const { models } = await run({ noise: '30nm', replicas: 100, model: 'screened-coulomb' });
  const { bias, coverage } = models[0].parameters.screeningLength;
  expect.soft(Math.abs(bias.value)).toBeLessThan(0.015);
  expect.soft(coverage.value).toBeGreaterThanOrEqual(0.88);
});

test('video with dimers, stuck particles and corrected noise passes its tests', async () => {
  const defects = { dimers: 5, stuck: 2, noise: '30nm' };
  const [{ verdicts }] = (await run({ frameRate: 30, frames: 600, ...defects, replicas: 60, model: 'spline' })).models;
  expect.soft(verdicts.inconsistent.value).toBeLessThanOrEqual(0.05);
});

test("the paper's estimator scatters more than four times as much as the bound", async () => {
  const { scatter, bound } = (await run({ loss: 'paper', replicas: 100 })).models[0].parameters.screeningLength;
  expect(scatter.value / bound.value).toBeGreaterThan(4);
});
