import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { createRandom } from '../../src/base/random.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { Neighbours } from '../../src/frames/neighbours/neighbours.js';
import { addVariance } from '../../src/measure/noise.js';
import { clearVariances, motionOf } from '../../src/tracks/motion.js';
import { video } from '../diagnose/videos.js';

const pull = ({ value, error }, truth) => Math.abs(value - truth) / error;

test('tracks give D, the drift and σ² − D t/3, with or without track numbers', () => {
  const settings = fc.record({
    noise: fc.constantFrom(0, 0.03, 0.06),
    blur: fc.boolean(),
    drift: fc.constantFrom(0, 0.05),
    missed: fc.constantFrom(0, 0.05),
    seed: fc.nat(),
  });
  const property = fc.property(settings, fc.boolean(), (options, linked) => {
    const frames = video({ ...options, frames: 40, step: 0.1, side: 90 });
    const motion = motionOf(linked ? { ...frames, tracks: undefined } : frames);
    // The mean of three instants has 8/9 of the blur.
    const blur = options.blur ? ((8 / 9) * 0.005) / 3 : 0;
    expect(motion.linked).toBe(linked);
    expect(pull(motion.netVariance[0], options.noise ** 2 - blur)).toBeLessThan(4);
    expect(motion.netVariance[0].error).toBeLessThan(4e-4);
    expect(pull(motion.diffusion[0], 0.005)).toBeLessThan(4);
    expect(pull(motion.drift[1], options.drift)).toBeLessThan(4);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test.each([
  ['swimming', { swim: 0.4 }],
  ['shear', { flow: (_, y) => [0.3 * Math.sin(y / 10), 0] }],
  ['inertia', { mass: 2 }],
  ['a cage', { trap: 1, particles: 2, frames: 2000 }],
])('%s is not taken for the camera', (_, options) => {
  const motion = motionOf(video({ frames: 40, ...options }));
  expect(motion.doubt || motion.reason ? 0 : clearVariances(motion)[0]).toBe(0);
});

test("the simulator's exposure takes away D t/3, and needs a frame rate", async () => {
  const free = { charge: 0, density: 0.002, particles: 400, frames: 100, diffusion: 3, exposure: '60%' };
  const [net] = motionOf(await simulate({ ...free, frameRate: 30 })).netVariance;
  expect(pull(net, -(0.1 * 0.6) / 3)).toBeLessThan(3);
  expect(net.error).toBeLessThan(0.002);
  await expect(simulate(free)).rejects.toThrow('--frame-rate');
});

test('a close pair gets the variance that is asked for along its line of centres, and the usual one across it', () => {
  const { uniform } = createRandom(1);
  const angles = Array.from({ length: 2000 }, () => 7 * uniform());
  const pairs = angles.map((angle) => [
    [5, 5],
    [5 + Math.cos(angle), 5 + Math.sin(angle)],
  ]);
  const frames = framesFromArrays(pairs, { window: [0, 10, 0, 10] });
  const [{ distortion }] = addVariance({ axes: [1e-4, 1e-4], pairs: { r: [0.5, 1.5], variance: [-12e-5, 0] } }, 1, 0);
  const search = new Neighbours();
  let [along, across] = [0, 0];
  for (const [frame, angle] of angles.entries()) {
    search.load({ ...frames, distortion }, frame, 2);
    search.gather(0);
    along += (search.r[0] - 1) ** 2 / 2 / angles.length;
    across += (search.ey[0] * Math.cos(angle) - search.ex[0] * Math.sin(angle)) ** 2 / 2 / angles.length;
  }
  expect(along / 4e-5).toBeCloseTo(1, 0.7);
  expect(across / 1e-4).toBeCloseTo(1, 0.7);
});
