/** Each shift in the budget, against a whole new fit with that one change. */
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { fit, framesFromArrays, simulate } from '../../src/index.js';
import { monolayer, PAPER } from '../support/metropolis.js';

const snapshots = monolayer(250);
const inPixels = (pixelSize, change = (frame) => frame) =>
  framesFromArrays(
    snapshots.map((frame) => change(frame).map((point) => point.map((x) => x / 0.2))),
    { pixelSize },
  );
const frames = inPixels(0.2);
const coulomb = { model: 'screened-coulomb', diameter: 1.58 };

const energyAt = ({ potential: { r, u } }, at) => {
  const i = Math.min(
    Math.max(
      0,
      r.findLastIndex((x) => x <= at),
    ),
    r.length - 2,
  );
  return at > r.at(-1) ? 0 : u[i] + ((u[i + 1] - u[i]) * (at - r[i])) / (r[i + 1] - r[i]);
};

/** A new fit has other weights and other knots, so it may also differ by a share of the error bar. */
function expectShift(result, source, after, share, ofError = 0) {
  const { budget, parameters } = result;
  const { parameters: shifts, u } = budget.sources.find((entry) => entry.source === source);
  for (const [name, { value, error }] of Object.entries(parameters)) {
    const moved = after.parameters[name].value - value;
    expect(Math.abs(shifts[name] - moved), name).toBeLessThanOrEqual(share * Math.abs(moved) + ofError * error + 1e-9);
  }
  const moved = budget.r.map((r) => energyAt(after, r) - energyAt(result, r));
  const most = Math.max(...moved.map(Math.abs));
  const error = result.potential.error[result.potential.r.findIndex((r) => r >= budget.r[0])];
  expect(Math.max(...u.map((shift, i) => Math.abs(shift - moved[i])))).toBeLessThan(
    share * most + ofError * error + 1e-3,
  );
}

describe.each([coulomb, { diameter: 1.58 }])('with %j', (model) => {
  test('a large error of the pixel size, and typical heights and sizes', async () => {
    const result = await fit(inPixels('0.2+-5%'), model);
    expectShift(result, 'pixel-size', await fit(inPixels(0.21), model), 0.02);
    expectShift(result, 'heights', await fit(frames, { ...model, heightSpread: 0.158 }), 0.1, 0.3);
    expectShift(result, 'sizes', await fit(frames, { ...model, sizeSpread: 0.03 }), 0.1, 0.3);
  });

  test('large errors of the heights and the sizes', async () => {
    const result = await fit(frames, { ...model, heightSpread: '100+-60nm', sizeSpread: '3+-3%' });
    expectShift(result, 'heights', await fit(frames, { ...model, heightSpread: 0.16, sizeSpread: 0.03 }), 0.1, 0.3);
    expectShift(result, 'sizes', await fit(frames, { ...model, heightSpread: 0.1, sizeSpread: 0.06 }), 0.15, 0.3);
  });

  test('a cutoff that is too short', async () => {
    const result = await fit(frames, { ...model, cutoff: '4.2+-0.7' });
    expectShift(result, 'cutoff', await fit(frames, { ...model, cutoff: 3.5 }), 0.25, 0.3);
  });
});

test('large noise, whether it is left or corrected', async () => {
  const { normal } = createRandom(1);
  const noisy = inPixels(0.2, (frame) => frame.map((point) => point.map((x) => x + 0.05 * normal())));
  const left = await fit({ ...noisy, source: { ...noisy.source, noiseEstimate: 0.05 } }, coulomb);
  // Noise that is drawn once has an effect of its own, with a standard deviation of about an error bar.
  expectShift(left, 'noise', await fit(frames, coulomb), 0.1, 2.5);
  const result = await fit(noisy, { ...coulomb, noise: '30+-20nm' });
  // The budget gives the whole effect of the noise that is left. A correction of such large noise undoes only most of it.
  expectShift(result, 'noise', await fit(frames, coulomb), 0.1, 1);
  expect(result.budget.sources.find(({ kind }) => kind === 'included').source).toBe('localisation-noise');
});

test('an exposure that is hardly known', async () => {
  const video = await simulate({ ...PAPER, density: 0.04, particles: 300, frames: 400, frameRate: 60, exposure: 1 });
  const options = { ...coulomb, noise: 0 };
  const result = await fit(video, { ...options, exposure: '50+-50%' });
  expectShift(result, 'exposure', await fit(video, { ...options, exposure: 1 }), 0.5);
});

test('the diameter moves the charge, and the gravitational height', async () => {
  const options = { model: 'screened-coulomb', densityContrast: 1.5 };
  const result = await fit(frames, { ...options, diameter: '1.58+-0.08' });
  expectShift(result, 'diameter', await fit(frames, { ...options, diameter: 1.66 }), 0.1, 0.3);
});

test('a diameter in pixels follows the pixel size, in a model that is a sum of laws', async () => {
  const options = { model: 'screened-coulomb+van-der-waals', diameter: '7.9px', fix: { hamakerConstant: 1 } };
  expectShift(await fit(inPixels('0.2+-0.01'), options), 'pixel-size', await fit(inPixels(0.21), options), 0.05);
});

test("the locator's error is that of a table of overlap", async () => {
  const r = Array.from({ length: 25 }, (_, k) => 8 + k / 2);
  const shift = r.map((pixels) => 0.3 * Math.exp(-(((pixels - 8) / 5) ** 2)));
  const locator = { noise: 0, check: { pairs: { r, shift, unexplained: r.map(() => 0) } } };
  const result = await fit({ ...frames, source: { ...frames.source, locator } }, coulomb);
  const overlap = { true: r, apparent: r.map((pixels, k) => pixels + shift[k]), lengthUnit: 'px' };
  expectShift(result, 'locator', await fit(frames, { ...coulomb, overlap }), 0.15, 0.3);
});
