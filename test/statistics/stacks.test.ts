/** Whether κ⁻¹ and its error bar are right for confocal stacks and for released pairs. */
import { expect, test } from 'vitest';
import { createRandom } from '../../dist/src/base/random.js';
import * as pairfit from '../../dist/src/index.js';
import { releasedPair, SILICA } from '../support/released.js';
import { summariseReplicas } from '../support/replicas.js';
import { CHARGED, SCAN, scannedStacks, stacksOf } from '../support/stacks.js';

const COULOMB = { model: 'screened-coulomb', diameter: 1, threads: 1 };

async function replicas(name, count, truth, fitOf) {
  const results = [];
  for (let seed = 1; seed <= count; seed++) results.push(await fitOf(seed));
  const blurred = results.filter(({ warnings }) => warnings.some(({ code }) => code === 'axial-blur')).length;
  console.log(JSON.stringify({ name, ...summariseReplicas(results, 'screeningLength', truth), blurred }));
  return Object.assign(results, { blurred });
}

test('released pairs', async () => {
  const all = [];
  const kinds = {
    sharp: [100, {}],
    unmarked: [40, { marks: 'none', length: 12, releases: 2000 }],
    noisy: [30, { noise: 0.02 }],
    blurred: [30, { exposure: true }],
  };
  for (const [name, [count, how]] of Object.entries(kinds)) {
    const fitOf = (seed) => {
      const columns = releasedPair({ ...SILICA, releases: 4000, ...how }, createRandom(seed, name));
      return pairfit.fitSteps(pairfit.framesFromArrays(columns, { lengthUnit: 'um' }), COULOMB);
    };
    all.push(...(await replicas(name, count, SILICA.screeningLength, fitOf)));
  }
  const { coverage } = summariseReplicas(all, 'screeningLength', SILICA.screeningLength);
  expect(Math.abs(coverage - 0.95)).toBeLessThanOrEqual(0.04);
});

test('stacks', async () => {
  const stacks = stacksOf(pairfit, {}, createRandom(1));
  // Few moves cost a little precision, and save much time.
  const fit = (frames, seed, options = {}) => pairfit.fit(frames, { ...COULOMB, moves: 3, seed, ...options });
  const truth = CHARGED.screeningLength;
  const blurred = await replicas('blurred', 160, truth, (seed) => fit(stacks({ frames: 18, blur: 0.1 }), seed));
  const missed = await replicas('missed', 30, truth, (seed) =>
    fit(stacks({ frames: 12, missed: 0.04 }), seed, { missed: 0.04 }),
  );
  const scanned = await replicas('scanned', 40, truth, async (seed) =>
    fit(await scannedStacks(pairfit, { frames: 12, seed }), seed, SCAN),
  );
  const all = [...blurred, ...missed, ...scanned];
  const sharp = await replicas('sharp', 70, truth, (seed) => fit(stacks({ frames: 12 }), seed));
  expect.soft(Math.abs(summariseReplicas(all, 'screeningLength', truth).coverage - 0.95)).toBeLessThanOrEqual(0.04);
  expect.soft(sharp.blurred).toBeLessThanOrEqual(0.03 * sharp.length);
});
