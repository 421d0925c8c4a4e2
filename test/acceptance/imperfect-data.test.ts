import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { fit, inspect, simulate } from '../../src/index.js';
import {
  accuracy,
  codes,
  metropolis,
  monolayer,
  open,
  PAPER,
  paperEnergy,
  periodic,
  pull,
} from '../support/metropolis.js';

const COULOMB = { model: 'screened-coulomb', diameter: 1.58 };
const snapshots = monolayer(250, 2);

/** Gives a share of the particles a false twin, in a random direction. */
function withTwins(frames, side, share, distance) {
  const random = createRandom(7);
  return frames.map((frame) =>
    frame.flatMap((point) => {
      if (random.uniform() > share) return [point];
      const way = point.map(() => random.normal());
      const scale = distance(random) / Math.hypot(...way);
      return [point, point.map((x, axis) => x + scale * way[axis])].filter((each) =>
        each.every((x) => x >= 0 && x < side),
      );
    }),
  );
}

describe('close pairs are found, and make no well', () => {
  test.each([
    ['a peak', 0.01, (random) => 1.3 + 0.05 * random.normal()],
    ['a few in a peak', 0.0001, () => 1.3],
    ['a thin scatter', 0.003, (random) => 2.3 * random.uniform()],
    ['exact duplicates', 0.02, () => 0],
  ])('%s', async (_, share, distance) => {
    const frames = open(withTwins(snapshots, 120, share, distance));
    const [spline, coulomb] = [await fit(frames), await fit(frames, COULOMB)];
    expect(codes(spline)).toEqual(['close-pairs']);
    expect(spline.well).toBeUndefined();
    expect(accuracy(spline, paperEnergy).worst).toBeLessThan(3.5);
    expect(spline.settings.minDistance).toBeLessThan(2.6);
    expect(pull(coulomb.parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  });

  test('a thin scatter in a 3D window', async () => {
    const bulk = metropolis({
      energy: paperEnergy,
      range: 4.6,
      side: 46,
      particles: 1000,
      frames: 50,
      dimension: 3,
      sweeps: 2,
    });
    const result = await fit(open(withTwins(bulk, 46, 0.002, (random) => 2.3 * random.uniform())));
    expect(codes(result)).toEqual(['close-pairs']);
    expect(accuracy(result, paperEnergy).worst).toBeLessThan(3.5);
  });
});

describe('hard discs', () => {
  const discs = (tail) =>
    metropolis({
      energy: (r) => (r < 1 ? 1e6 * (2 - r) : tail(r)),
      range: 2.6,
      side: 50,
      particles: 450,
      frames: 200,
      seed: 3,
    });

  test('with an attraction at contact', async () => {
    const tail = (r) => -Math.exp(-(r - 1) / 0.2);
    const result = await fit(periodic(discs(tail), 50));
    expect(result.settings.minDistance).toBeCloseTo(1, 2);
    expect(accuracy(result, tail, 1.04, 2).rms).toBeLessThan(0.05);
    expect(result.verdict.status).toBe('consistent');
  });

  test('with a weak screened repulsion, which must not be followed into the core', async () => {
    const { parameters } = await fit(
      periodic(
        discs((r) => (2 * Math.exp(-(r - 1) / 0.25)) / r),
        50,
      ),
      { model: 'screened-coulomb' },
    );
    expect(pull(parameters.screeningLength, 0.25)).toBeLessThan(3);
  });
});

test('a wrong x:y scale is warned of, and fitted on request', async () => {
  const frames = open(snapshots, ([x, y]) => [1.015 * x, y / 1.015]);
  expect(codes(await inspect(frames))).toContain('anisotropy');
  const { aspect, parameters, warnings } = await fit(frames, { ...COULOMB, fitAspect: true });
  expect(pull(aspect, 1.015 ** 2)).toBeLessThan(3);
  expect(aspect.error).toBeLessThan(0.005);
  expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect(warnings).toEqual([]);
});

test('a confocal z scale that is far off is fitted', async () => {
  const bulk = metropolis({
    energy: paperEnergy,
    range: 4.6,
    side: 40,
    particles: 700,
    frames: 40,
    dimension: 3,
    sweeps: 2,
  });
  const result = await fit(
    open(bulk, ([x, y, z]) => [x, y, 1.2 * z]),
    { ...COULOMB, fitAspect: true },
  );
  const { aspect, aspectZ, parameters, data } = result;
  const { window } = await simulate({ potential: result, frames: 1 });
  // The density and the depth are those of the sample, and not of the stretched positions.
  for (const ratio of [(data.density * 40 ** 3) / 700, window.size[2] / 40])
    expect(Math.abs(ratio - 1)).toBeLessThan((3 * aspectZ.error) / aspectZ.value);
  expect(pull(aspect, 1)).toBeLessThan(3);
  expect(pull(aspectZ, 1.2)).toBeLessThan(3);
  expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
});

test('the correction for noise shortens κ⁻¹ by what the noise added', async () => {
  const random = createRandom(8);
  const noisy = open(snapshots, (point) => point.map((x) => x + 0.04 * random.normal()));
  const clean = (await fit(open(snapshots), COULOMB)).parameters.screeningLength;
  const { parameters, uncorrected } = await fit(noisy, { ...COULOMB, noise: '40nm' });
  // Noise lengthens κ⁻¹ in proportion to its variance: by about 5% at 30 nm, and so 8% at 40 nm.
  expect(Math.abs(uncorrected.parameters.screeningLength.value / parameters.screeningLength.value - 1.08)).toBeLessThan(
    0.04,
  );
  expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect(parameters.screeningLength.error).toBeGreaterThan(clean.error);
});

test('an excluded region hides a patch where detections are lost', async () => {
  const lost = ([x, y]) => x > 30 && x < 70 && y > 30 && y < 90;
  const random = createRandom(9);
  const spoilt = snapshots.map((frame) =>
    frame.map((point) => (lost(point) ? [30 + 40 * random.uniform(), 30 + 60 * random.uniform()] : point)),
  );
  const { parameters, exclusions, warnings } = await fit(open(spoilt), { ...COULOMB, excludeRegion: [30, 70, 30, 90] });
  expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect(parameters.screeningLength.error / PAPER.screeningLength).toBeLessThan(0.035);
  expect(exclusions.regions).toEqual([[30, 70, 30, 90]]);
  expect(warnings).toEqual([]);
});

test('a potential that changes half-way is warned of', async () => {
  const later = snapshots
    .slice(125)
    .map((frame) => frame.map((point) => point.map((x) => 1.03 * x)).filter((point) => point.every((x) => x < 120)));
  expect(codes(await fit(open([...snapshots.slice(0, 125), ...later])))).toContain('changing-fit');
});

test.each([2, 3])('an ideal gas in %iD has no interaction, and no potential is invented', async (dimension) => {
  const random = createRandom(10);
  const gas = Array.from({ length: 60 }, () =>
    Array.from({ length: 600 }, () => Array.from({ length: dimension }, () => 50 * random.uniform())),
  );
  const result = await fit(open(gas), COULOMB);
  expect(codes(result)).toEqual(['no-interaction']);
  expect(result.parameters).toEqual({});
  expect(result.potential.u.every((u) => u === 0)).toBe(true);
  expect(result.upperLimit.energy).toBeLessThan(0.2);
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
});

test('where a soft repulsion hardly shows the aspect, none is claimed that the axes do not have', async () => {
  const all = metropolis({
    energy: (r) => 20 / r ** 3 - 20 / 12 ** 3,
    range: 12,
    side: 80,
    particles: 400,
    frames: 80,
  });
  for (let first = 0; first < all.length; first += 10) {
    const result = await fit(open(all.slice(first, first + 10)), { fitAspect: true });
    if (result.aspect) expect(Math.abs(pull(result.aspect, 1))).toBeLessThan(3.5);
    else expect(codes(result)).toContain('aspect-undetermined');
  }
});
