/** A series of three salt concentrations with one charge, and the plan of an experiment against its replicas. */
import { expect, test } from 'vitest';
import { fit, fitSamples, planExperiment, simulate, validate } from '../../dist/src/index.js';
import { summariseReplicas } from '../support/replicas.js';

const [CHARGE, LENGTHS] = [4123, [0.15, 0.208, 0.3]];
const OPTIONS = { model: 'screened-coulomb', diameter: 1.58, separate: 'screeningLength', threads: 1 };

async function series(seed, frames, charges = [CHARGE, CHARGE, CHARGE], moves = undefined) {
  const samples = [];
  for (const [k, screeningLength] of LENGTHS.entries())
    samples.push(
      await simulate({
        preset: 'repulsive',
        screeningLength,
        charge: charges[k],
        density: 0.05,
        particles: 500,
        frames,
        seed: 3 * seed + k,
      }),
    );
  return fitSamples(samples, { ...OPTIONS, moves });
}

test('the shared charge and the three screening lengths', async () => {
  const results = [];
  for (let seed = 1; seed <= 200; seed++) results.push(await series(seed, 20, undefined, 6));
  const charge = summariseReplicas(results, 'charge', CHARGE);
  const of = (pick, name, truths) =>
    truths.map((truth, k) =>
      summariseReplicas(
        results.map(({ samples }) => pick(samples[k])),
        name,
        truth,
      ),
    );
  const lengths = of((sample) => sample, 'screeningLength', LENGTHS);
  const alone = of((sample) => sample.alone, 'charge', [CHARGE, CHARGE, CHARGE]);
  console.log(JSON.stringify({ charge, lengths, alone }));
  const coverage = [charge, ...lengths].reduce((total, each) => total + each.coverage / 4, 0);
  expect(Math.abs(coverage - 0.95)).toBeLessThanOrEqual(0.03);
  expect(charge.scatter).toBeLessThan(Math.min(...alone.map(({ scatter }) => scatter)));
});

test('a charge that differs by a third is noticed', async () => {
  const { series: found, warnings } = await series(1, 200, [CHARGE, CHARGE, (4 * CHARGE) / 3]);
  console.log(JSON.stringify(found));
  expect(warnings.map(({ code }) => code)).toContain('samples-differ');
});

test('a plan predicts the scatter of κ⁻¹ and Z', async () => {
  const [{ errors }] = (await planExperiment({ frames: 40 })).forecasts;
  const [{ parameters }] = (await validate({ frames: 40, replicas: 80, model: 'screened-coulomb' })).models;
  for (const name of ['screeningLength', 'charge']) {
    console.log(JSON.stringify({ name, predicted: errors[name], scatter: parameters[name].scatter }));
    expect(Math.abs(errors[name] / parameters[name].scatter.value - 1)).toBeLessThan(0.25);
  }
});

test("a plan predicts the scatter of a well's depth", async () => {
  const [{ errors }] = (await planExperiment({ preset: 'attractive', frames: 100 })).forecasts;
  const depths = [];
  for (let seed = 1; seed <= 50; seed++)
    depths.push((await fit(await simulate({ preset: 'attractive', frames: 100, seed }))).well.depth.value);
  const mean = depths.reduce((total, depth) => total + depth) / depths.length;
  const scatter = Math.hypot(...depths.map((depth) => depth / mean - 1)) / Math.sqrt(depths.length - 1);
  console.log(JSON.stringify({ predicted: errors.wellDepth, scatter }));
  expect(Math.abs(errors.wellDepth / scatter - 1)).toBeLessThan(0.25);
});
