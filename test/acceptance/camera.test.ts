import { expect, test } from 'vitest';
import { createRandom } from '../../dist/src/base/random.js';
import * as pairfit from '../../dist/src/index.js';
import { cameraRows } from '../../dist/src/present/camera-rows.js';
import { describeFit } from '../../dist/src/present/fit-summary.js';
import { trajectory } from '../support/video.js';

const { check, fit, fitSamples, inspect } = pairfit;
const TRUTH = { screeningLength: 0.2084, charge: 4123 };
const COULOMB = { model: 'screened-coulomb', diameter: 1.58 };
const SAMPLE = { preset: 'repulsive', particles: 400, frames: 300, stepsEach: 4 };

const filmed = await trajectory(pairfit, SAMPLE);
const film = (camera) => filmed(camera, createRandom(1).normal);
const sharp = await fit(film({}), COULOMB);

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const namesOf = ({ corrections }) => corrections.map(({ name }) => name);
const shiftOf = ({ parameters }) => parameters.screeningLength.value / sharp.parameters.screeningLength.value - 1;

test('sharp video is left alone', () => {
  expect([sharp.corrections, sharp.uncorrected]).toEqual([[], undefined]);
});

test('blur is undone without track numbers, is reported, and the settings repeat the fit', async () => {
  const frames = film({ exposure: 1, noise: 0.01, linked: false });
  const result = await fit(frames, COULOMB);
  expect([result.verdict.status, namesOf(result), result.camera.linked]).toEqual(['consistent', ['motion-blur'], true]);
  expect(codesOf(result)).toContain('motion-blur');
  expect(shiftOf(result) - shiftOf(result.uncorrected)).toBeGreaterThan(0.08);
  expect(Math.abs(shiftOf(result))).toBeLessThan(0.05);
  expect(describeFit(result)).toMatch(/Corrected +motion blur/);
  expect(describeFit(result)).not.toContain('UNCORRECTED');
  const { cutoff, minDistance, reach, blocks, tiles, blockFrames, referenceDistance, ...given } = result.settings;
  expect((await fit(frames, given)).parameters).toEqual(result.parameters);
});

test('--ignore-blur, --loss paper and --noise alone correct no blur, and say so', async () => {
  const frames = film({ exposure: 1 });
  for (const options of [{ ignoreBlur: true }, { loss: 'paper' }, { noise: 0 }]) {
    const result = await fit(frames, { ...COULOMB, ...options });
    expect([result.corrections, codesOf(result).includes('motion-blur')]).toEqual([[], true]);
    expect(describeFit(result)).toMatch(/UNCORRECTED|INCONSISTENT/);
  }
});

test('check and a joint fit correct each sample for its own camera', async () => {
  const [blurred, noisy] = [film({ exposure: 1 }), film({ noise: 0.05 })];
  const checked = await check(blurred, { ...TRUTH, diameter: 1.58 });
  expect([checked.verdict.status, namesOf(checked)]).toEqual(['consistent', ['motion-blur']]);
  const joint = await fitSamples([blurred, noisy], COULOMB);
  expect(namesOf(joint)).toEqual(['motion-blur', 'localisation-noise']);
  expect(Math.abs(shiftOf(joint))).toBeLessThan(0.05);
});

test('--exposure reveals noise that the blur hides', async () => {
  const { corrections } = await fit(film({ exposure: 1, noise: 0.0587 }), { ...COULOMB, exposure: '100%' });
  expect(corrections[0].values.exposure).toEqual({ value: 1, error: 0 });
  expect(corrections[0].values.netVariance.value).toBeGreaterThan(0);
});

test("without tracks the locator's noise is corrected, and a negligible estimate is not mentioned", async () => {
  const frames = film({ noise: 0.05, linked: false });
  const apart = { ...frames, labels: frames.labels.map((frame) => 1.5 ** frame) };
  const stating = (source) => fit({ ...apart, source: { files: [], format: 'CSV', notes: [], ...source } }, COULOMB);
  expect(namesOf(await stating({ locator: { noise: 0.05, check: { pairs: { r: [] } } } }))).toEqual([
    'localisation-noise',
  ]);
  expect(codesOf(await stating({ noiseEstimate: 0.002 }))).not.toContain('localisation-noise');
  expect(describeFit(await stating({ noiseEstimate: 0.05 }))).toContain('UNCORRECTED');
});

test('blur that is too great names an exposure that would do', async () => {
  const slow = await trajectory(pairfit, { ...SAMPLE, frames: 150, frameRate: 7.5, stepsEach: 10 });
  const { verdict } = await fit(slow({ exposure: 1 }), COULOMB);
  expect(verdict.status).not.toBe('consistent');
  const exposure = /exposure of at most (\d+)%/.exec(verdict.reasons.join(' '))[1] / 100;
  expect((await fit(slow({ exposure }), { ...COULOMB, exposure })).verdict.status).toBe('consistent');
});

test('inspect prints what the tracks show', async () => {
  const result = await inspect(film({ noise: 0.05 }));
  // Stokes and Einstein give 0.3106 µm²/s.
  expect((30 * result.camera.diffusion[0].value) / 0.3106).toBeCloseTo(1, 1);
  expect(Math.sqrt(result.camera.netVariance[0].value) / 0.05).toBeCloseTo(1, 1);
  expect(cameraRows(result).map(([label]) => label)).toEqual(['Tracks', 'Diffusion', 'Drift', 'Camera']);
});
