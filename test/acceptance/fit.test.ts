import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { screenedCoulomb } from '../../models/screened-coulomb.js';
import { fit, readFrames } from '../../src/index.js';
import { accuracy, codes, PAPER, paperEnergy, pull } from '../support/metropolis.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';

const BULK = { diameter: 2, screeningLength: 0.45, charge: 1500 };
const attractive = (r) => 6 * Math.exp(-(r / 1.58 - 1) / 0.09) - 0.33 * Math.exp(-(((r / 1.58 - 1.47) / 0.2) ** 2));
const read = (name) => readFrames(join(SHARED_DATA, name), /repulsive|video/.test(name) ? { pixelSize: 0.212 } : {});

describe.skipIf(!hasSharedData)('data with known answers', () => {
  test.each([
    ['repulsive.csv', PAPER, 0.022],
    ['dense.lammpstrj', PAPER, 0.013],
    ['bulk.csv', BULK, 0.018],
  ])('screened Coulomb on %s', async (name, truth, largestError) => {
    const { parameters, verdict } = await fit(await read(`simulated/${name}`), {
      model: 'screened-coulomb',
      diameter: truth.diameter,
    });
    expect(pull(parameters.screeningLength, truth.screeningLength)).toBeLessThan(3);
    expect(pull(parameters.charge, truth.charge)).toBeLessThan(3);
    expect(parameters.screeningLength.error / parameters.screeningLength.value).toBeLessThan(largestError);
    expect(verdict.status).toBe('consistent');
  });

  test.each([
    ['repulsive.csv', paperEnergy, 2.47, 3.58, 0.03],
    ['dense.lammpstrj', paperEnergy, 2.47, 3.58, 0.05],
    ['bulk.csv', screenedCoulomb(BULK).energy, 3.24, 5.57, 0.03],
    ['attractive.csv', attractive, 1.7, 3.4, 0.03],
    ['hard-core.csv', (r) => -Math.exp(-(r - 1.58) / 0.3), 1.65, 3.2, 0.03],
  ])('the spline on %s', async (name, truth, from, to, limit) => {
    const result = await fit(await read(`simulated/${name}`));
    expect(accuracy(result, truth, from, to).rms).toBeLessThan(limit);
    expect(result.verdict.status).toBe('consistent');
    // The hard discs are from a Monte Carlo run whose successive frames do share their close pairs.
    const expected = {
      'attractive.csv': ['attraction-near-contact'],
      'hard-core.csv': ['correlated-frames', 'attraction-near-contact'],
    };
    expect(codes(result)).toEqual(expected[name] ?? []);
  });

  test('the polynomial finds the well, which screened Coulomb cannot describe', async () => {
    const frames = await read('simulated/attractive.csv');
    const { well } = await fit(frames, { model: 'polynomial' });
    expect(Math.abs(well.depth.value - 0.3)).toBeLessThan(0.07);
    expect(Math.abs(well.distance.value - 2.35)).toBeLessThan(0.1);
    expect((await fit(frames, { model: 'screened-coulomb', diameter: 1.58 })).verdict.status).toBe('inconsistent');
  });

  test.each([true, false])('video with noise, a stretch, dimers and a stuck particle (tracks: %s)', async (tracked) => {
    const frames = await read('simulated/video.csv.gz');
    const options = { model: 'screened-coulomb', diameter: 1.58, noise: '30nm', fitAspect: true };
    const result = await fit(tracked ? frames : { ...frames, tracks: undefined }, options);
    expect(Math.abs(result.parameters.screeningLength.value / PAPER.screeningLength - 1)).toBeLessThan(0.04);
    expect(Math.abs(result.aspect.value - 1.007)).toBeLessThan(0.005);
    expect(codes(result)).toEqual(expect.arrayContaining(['close-pairs', 'stuck-particles', 'correlated-frames']));
  });

  test('latex spheres in bulk water do not attract', async () => {
    const { r, u } = (await fit(await read('public/bulk-water.csv'))).potential;
    expect(Math.min(0, ...u.filter((_, i) => r[i] > 10))).toBeGreaterThan(-0.15);
  });

  test('a mixture is called one', async () => {
    expect(codes(await fit(await read('public/mixture-2d.atom')))).toContain('several-types');
  });
});
