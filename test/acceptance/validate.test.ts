import '../../dist/src/node/platform.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { validate } from '../../dist/src/analyses/validate/validate.js';
import type { ValidationResult } from '../../src/analyses/validate/result.js';
import { accuracyOf } from '../../src/analyses/validate/statistics.js';

const small = { particles: 200, frames: 30, model: 'screened-coulomb' };

describe('replicas of the repulsive monolayer', () => {
  let result: ValidationResult;
  const events = [];
  beforeAll(async () => {
    result = await validate({ replicas: 16, frames: 40, threads: 1, onProgress: (event) => events.push(event) });
  });

  // Each limit is about three sampling errors from what honest error bars give.
  test('show no bias, a scatter near the bound, and error bars that cover', () => {
    const [coulomb, spline] = result.models;
    for (const { bias, scatter, errorBar, coverage, bound } of [
      coulomb.parameters.screeningLength,
      coulomb.parameters.charge,
    ]) {
      expect(Math.abs(bias.value)).toBeLessThan(3 * bias.error);
      expect(scatter.value / bound.value).toBeLessThan(2);
      expect(Math.abs(Math.log(errorBar.value / scatter.value))).toBeLessThan(3 / Math.sqrt(2 * (16 - 1)));
      expect(coverage.value).toBeGreaterThanOrEqual(0.8);
    }
    expect(spline.potential.coverage.value).toBeGreaterThan(0.85);
    for (const { verdicts } of result.models) expect(verdicts.consistent.value).toBeGreaterThanOrEqual(14 / 16);
  });

  test('are reported one by one, and survive JSON', () => {
    const replicas = events.filter(({ type }) => type === 'replica');
    expect(replicas.map(({ done }) => done)).toEqual(Array.from({ length: 16 }, (_, i) => i + 1));
    expect(replicas[0].fits.map(({ model }) => model)).toEqual(['screened-coulomb', 'spline']);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });
});

test('one thread and two give the same result', async () => {
  const options = { ...small, replicas: 2 };
  expect(await validate({ ...options, threads: 2 })).toEqual(await validate({ ...options, threads: 1 }));
});

test('data too scarce for a fit give no number', async () => {
  const [{ verdicts, parameters, framesNeeded }] = (
    await validate({ ...small, particles: 12, frames: 1, replicas: 6, threads: 1 })
  ).models;
  expect(verdicts.refused.value + verdicts.undetermined.value).toBeCloseTo(1, 9);
  expect([parameters, framesNeeded]).toEqual([{}, null]);
});

test('a stopped run returns its replicas so far', async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 2 && controller.abort();
  const result = await validate({ ...small, replicas: 1000, threads: 1, onProgress, signal: controller.signal });
  expect(result).toMatchObject({ finished: false, replicas: 2 });
});

test('options that no fit could take are an error, not a refusal', async () => {
  await expect(validate({ loss: 'paper', model: 'spline' })).rejects.toThrow(/--loss paper/);
  await expect(validate({ replica: 5 })).rejects.toThrow(/no option "replica"/);
});

test('the statistics are those of the usable fits', () => {
  const fit = (value, u, verdict = 'consistent', warnings = []) => {
    return {
      model: 'm',
      verdict,
      parameters: { screeningLength: { value, error: 0.1 } },
      u,
      error: [0.1, 0.1],
      warnings,
    };
  };
  const fits = [
    fit(1.9, [1, 0.3]),
    fit(2.1, [null, 0]),
    fit(2.1, [1, 0], 'consistent', ['anisotropy']),
    fit(2.3, [1, 0], 'inconsistent'),
    fit(90, [9, 9], 'undetermined'),
  ];
  const truth = { parameters: { screeningLength: 2 }, potential: { r: [1, 2], u: [1, 0] } };
  const near = (value) => ({ value: expect.closeTo(value, 9) });
  expect(accuracyOf(fits, truth, { frames: 100, precision: 0.01, bounds: {} })).toMatchObject({
    parameters: {
      screeningLength: {
        replicas: 4,
        bias: near(0.05),
        scatter: near(Math.sqrt(0.02 / 3)),
        errorBar: near(0.05),
        coverage: near(0.75),
      },
    },
    potential: { rmsError: near(0.3 / Math.SQRT2 / 4), coverage: near(3.5 / 4), bias: [0, expect.closeTo(0.075, 9)] },
    verdicts: { consistent: near(0.6), inconsistent: near(0.2), undetermined: near(0.2), refused: near(0) },
    warnings: { anisotropy: near(0.2) },
    framesNeeded: { frames: { value: 6667 } },
  });
});
