import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { testResets } from '../../src/diagnose/resets.js';
import { RESULT_SCHEMA } from '../../src/formats/result-schema.js';
import { exportPotential, fitSteps, framesFromArrays } from '../../src/index.js';
import { describeSteps } from '../../src/present/steps-summary.js';
import { pull } from '../support/metropolis.js';
import { mobilityAt, releasedPair, SILICA } from '../support/released.js';

const COULOMB = { model: 'screened-coulomb', diameter: 1 };
const pairOf = (how) =>
  framesFromArrays(releasedPair({ ...SILICA, releases: 2000, ...how }, createRandom(1)), { lengthUnit: 'um' });

describe('a pair that is released again and again', () => {
  test.each(['gap', 'tracks', 'none'])('gives κ⁻¹ and its diffusion, with resets marked by: %s', async (marks) => {
    const frames = pairOf({ marks });
    const result = await fitSteps(frames, COULOMB);
    expect(result.steps).toMatchObject({ count: 10_000, releases: 2000 });
    expect(result.steps.period).toBe(marks === 'none' ? 6 : undefined);
    expect(pull(result.parameters.screeningLength, SILICA.screeningLength)).toBeLessThan(3);
    expect([result.verdict.status, result.corrections]).toEqual(['consistent', []]);
    const { r, value, error } = result.diffusion;
    for (const k of r.keys())
      expect(pull({ value: value[k], error: error[k] }, 2 * 0.006 * mobilityAt(r[k]))).toBeLessThan(4);
    expect(testResets(frames).pValue).toBeLessThan(1e-6);
  });

  test('keeps to the distances that have steps, and refuses options that contradict each other', async () => {
    const frames = pairOf({});
    expect((await fitSteps(frames, { minDistance: 0.3, cutoff: 40 })).potential).toEqual(
      (await fitSteps(frames)).potential,
    );
    await expect(fitSteps(frames, { noise: 0.02, ignoreNoise: true })).rejects.toThrow(/Leave out one/);
  });

  test('has a result that can be saved, exported and summarised', async () => {
    const result = await fitSteps(pairOf({}));
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expect(RESULT_SCHEMA.safeParse(result).error).toBeUndefined();
    expect(exportPotential(result)).toMatch(/^N \d+/m);
    expect(describeSteps(result)).toMatch(/10,000 free steps in 2,000 releases.*Diffusion.*consistent/s);
  });

  test.each([
    [{ noise: 0.04 }, 'localisation-noise'],
    [{ exposure: true }, 'motion-blur'],
  ])('is corrected for %o', async (how, name) => {
    const { corrections, parameters } = await fitSteps(pairOf(how), COULOMB);
    expect(corrections.map((each) => each.name)).toEqual([name]);
    expect(pull(parameters.screeningLength, SILICA.screeningLength)).toBeLessThan(3);
  });

  test('fails with a wrong model, or with a trap that is left on', async () => {
    expect((await fitSteps(pairOf({}), { model: 'dipolar' })).verdict.status).toBe('inconsistent');
    expect((await fitSteps(pairOf({ trap: 20 }), COULOMB)).verdict.reasons[0]).toMatch(/trap acts/);
  });
});

test('a pair in equilibrium is not taken to be reset', () => {
  const { normal } = createRandom(2);
  const place = [0, 0, 0, 0];
  const snapshots = Array.from({ length: 5000 }, () => {
    for (const at of place.keys()) place[at] = 0.9 * place[at] + 0.1 * normal();
    return [place.slice(0, 2), [3 + place[2], place[3]]];
  });
  expect(testResets(framesFromArrays(snapshots)).pValue).toBeGreaterThan(0.01);
});

test('other data and other options are refused', async () => {
  await expect(fitSteps(pairOf({ releases: 20 }))).rejects.toThrow(/100 free steps/);
  await expect(fitSteps(pairOf({ releases: 20 }), { threeBody: true })).rejects.toThrow(
    /--three-body is for positions/,
  );
  await expect(fitSteps(pairOf({ releases: 100 }), { noise: 30 })).rejects.toThrow(/more than the steps allow/);
  const crowd = Array.from({ length: 20 }, (_, frame) => [0, 1, 2, 3, 4].map((k) => [k + frame / 50, k ** 2]));
  await expect(fitSteps(framesFromArrays(crowd))).rejects.toThrow(/needs one pair/);
});
