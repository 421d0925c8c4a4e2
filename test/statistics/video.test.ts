/** Whether κ⁻¹ and its error bar are right through a camera, with no option given. */
import { expect, test } from 'vitest';
import { createRandom } from '../../dist/src/base/random.js';
import * as pairfit from '../../dist/src/index.js';
import { summariseReplicas } from '../support/replicas.js';
import { trajectory } from '../support/video.js';

const [DIAMETER, SCREENING_LENGTH] = [1.58, 0.2084];
const SAMPLE = { preset: 'repulsive', particles: 400, frames: 400, stepsEach: 2 };
const CAMERAS = [0, 0.5, 1].flatMap((exposure) => [0, 0.02, 0.04].map((noise) => ({ exposure, noise })));

test('video with any exposure and up to 4% of a diameter of noise', async () => {
  const all = [];
  for (const { exposure, noise } of CAMERAS) {
    const sharp = exposure === 0 && noise === 0;
    const results = [];
    while (results.length < (sharp ? 100 : 40)) {
      const seed = 1 + all.length + results.length;
      const film = await trajectory(pairfit, { ...SAMPLE, seed });
      const frames = film({ exposure, noise: noise * DIAMETER, linked: seed % 2 === 0 }, createRandom(seed).normal);
      results.push(await pairfit.fit(frames, { model: 'screened-coulomb', diameter: DIAMETER, threads: 1 }));
    }
    all.push(...results);
    const figures = summariseReplicas(results, 'screeningLength', SCREENING_LENGTH);
    const corrected = results.filter(({ corrections }) => corrections.length > 0).length / results.length;
    console.log(JSON.stringify({ exposure, noise, ...figures, corrected }));
    // The extrapolation leaves a part of the strongest noise, which the warning noise-incomplete tells.
    const allowed = noise < 0.04 ? 0.02 + figures.scatter / Math.sqrt(results.length) : figures.errorBar;
    expect.soft(Math.abs(figures.bias)).toBeLessThan(allowed);
    if (sharp) expect.soft(corrected).toBeLessThanOrEqual(0.03);
  }
  const pooled = summariseReplicas(all, 'screeningLength', SCREENING_LENGTH);
  console.log(JSON.stringify(pooled));
  expect(Math.abs(pooled.bias)).toBeLessThan(0.02);
  expect(Math.abs(pooled.coverage - 0.95)).toBeLessThanOrEqual(0.03);
});
