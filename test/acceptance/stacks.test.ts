import { expect, test } from 'vitest';
import { createRandom } from '../../dist/src/base/random.js';
import * as pairfit from '../../dist/src/index.js';
import { codes, pull } from '../support/metropolis.js';
import { CHARGED, SCAN, scannedStacks, stacksOf } from '../support/stacks.js';

const stacks = stacksOf(pairfit, {}, createRandom(1));
const fit = (frames, options) => pairfit.fit(frames, { model: 'screened-coulomb', diameter: 1, moves: 4, ...options });
const missOf = ({ parameters }) => pull(parameters.screeningLength, CHARGED.screeningLength);

test('a blur along z is measured and undone, unless that is turned off', async () => {
  const frames = stacksOf(pairfit, {}, createRandom(1))({ frames: 30, blur: 0.1 });
  const result = await fit(frames);
  const left = await fit(frames, { ignoreBlur: true });
  // Over replicas the blur comes out about 4% low, and scatters by 8%.
  expect(Math.abs(result.corrections[0].values.blur.value / 0.1 - 1)).toBeLessThan(0.25);
  expect(missOf(result)).toBeLessThan(3);
  expect(codes(result)).toContain('axial-blur');
  expect([left.corrections, codes(left).includes('axial-blur'), missOf(left) > 4]).toEqual([[], true, true]);
});

test('a blur as wide as the screening length is not called consistent', async () => {
  const { verdict } = await fit(stacksOf(pairfit, {}, createRandom(2))({ frames: 18, blur: 0.25 }));
  expect(verdict).toMatchObject({ status: 'undetermined', reasons: [expect.stringContaining('too large to correct')] });
});

test('a wrong scale of z is not taken for a blur, and has one answer for every seed', async () => {
  const frames = stacks({ frames: 20, stretch: 1.15 });
  const [first, second] = [await fit(frames, { fitAspect: true }), await fit(frames, { fitAspect: true, seed: 2 })];
  expect(pull(first.aspectZ, 1.15)).toBeLessThan(3);
  expect(pull(first.parameters.screeningLength, second.parameters.screeningLength.value)).toBeLessThan(0.7);
  expect(codes(first)).not.toContain('axial-blur');
  expect(first.budget.sources.map(({ source }) => source)).toContain('axial-blur');
});

test('a thin stack keeps the tail of u(r)', async () => {
  const result = await fit(stacks({ frames: 50, depth: 9.5 }));
  expect(result.settings.cutoff).toBeGreaterThan(3);
  expect(missOf(result)).toBeLessThan(3);
});

test('a scan is corrected by simulation', async () => {
  const result = await fit(await scannedStacks(pairfit, { frames: 25, seed: 1 }), SCAN);
  expect(missOf(result)).toBeLessThan(3);
  expect(missOf(result.uncorrected)).toBeGreaterThan(3);
});

test.each([2, 3, 5])('the correction of a scan converges with few close pairs, for seed %i', async (seed) => {
  const frames = await scannedStacks(pairfit, { frames: 12, seed });
  const result = await fit(frames, { ...SCAN, moves: 3, seed });
  expect(missOf(result)).toBeLessThan(3);
  expect(result.parameters.screeningLength.error).toBeLessThan(0.1 * CHARGED.screeningLength);
});

test('missed particles are corrected in 2D, for the spline too, and the run repeats exactly', async () => {
  const frames = await pairfit.simulate({
    preset: 'repulsive',
    density: 0.08,
    particles: 500,
    frames: 80,
    missed: '10%',
  });
  const { energy } = pairfit.screenedCoulomb({ screeningLength: 0.2084, charge: 4123, diameter: 1.58 });
  const result = await pairfit.fit(frames, { missed: '10%' });
  const { r, u, error } = result.potential;
  const pulls = (values) => r.flatMap((at, k) => (energy(at) < 3 ? [Math.abs(values[k] - energy(at)) / error[k]] : []));
  expect(Math.max(...pulls(u))).toBeLessThan(3.5);
  expect(Math.max(...pulls(result.uncorrected.u))).toBeGreaterThan(3.5);
  expect(await pairfit.fit(frames, { missed: 0.1, threads: 1 })).toEqual(result);
  expect((await pairfit.validateFit(frames, { potential: result })).verdict.status).toBe('consistent');
});

test('options that cannot be simulated are refused', async () => {
  const frames = stacks({ frames: 4 });
  await expect(fit(frames, { scanSpeed: 5 })).rejects.toThrow(/go together/);
  await expect(fit(frames, { scanSpeed: 0.1, diffusion: 1 })).rejects.toThrow(/So slow a scan/);
  await expect(fit(frames, { missed: 0.1, threeBody: true })).rejects.toThrow(/cannot be combined with --three-body/);
});
