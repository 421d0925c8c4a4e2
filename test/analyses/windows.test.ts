import { expect, test } from 'vitest';
import { framesFromArrays, structure } from '../../src/index.js';
import { walks } from '../diagnose/samples.js';
import { cut, trapped, VIEWS } from '../support/cut.js';
import { rootMeanSquare } from '../support/monte-carlo.js';

const gas = walks({ size: [100, 100], particles: 250, frames: 100 });

async function expectIdeal(frames, options, tolerance) {
  const result = await structure(frames, { ...options, threads: 1 });
  const { g, error } = result.structure;
  const outer = g.slice(g.length >> 1);
  expect(Math.abs(outer.reduce((sum, value) => sum + value) / outer.length - 1)).toBeLessThan(tolerance);
  expect(rootMeanSquare(g.flatMap((value, k) => (error[k] ? (value - 1) / error[k] : [])))).toBeLessThan(1.6);
  return result;
}

test.each(Object.entries(VIEWS))('an ideal gas has g = 1 and its own density in a given shape: %s', async (_, view) => {
  const { window, excludeRegion, keeps } = view;
  const { data, warnings } = await expectIdeal(framesFromArrays(cut(gas, keeps), { window }), { excludeRegion }, 0.01);
  expect(data.density / 0.025).toBeCloseTo(1, 1.5);
  if (!excludeRegion) expect(warnings).toEqual([]);
});

test('and in a shape that was found, with no warning', async () => {
  const { warnings } = await expectIdeal(framesFromArrays(cut(gas, VIEWS.annulus.keeps)), {}, 0.015);
  expect(warnings).toEqual([]);
});

test('and beside a region that reaches across a periodic face', async () => {
  const bubbled = cut(gas, ([x, y]) => Math.hypot(Math.min(x, 100 - x), y - 50) > 25);
  const frames = framesFromArrays(bubbled, { window: [0, 100, 0, 100], periodic: true });
  await expectIdeal(frames, { excludeRegion: { circle: [0, 50, 25] } }, 0.01);
});

test('and in a trap, where the result says what g means', async () => {
  const { warnings } = await expectIdeal(framesFromArrays(trapped([1, 2], 6, 2000)), {}, 0.03);
  expect(warnings[0].message).toMatch(/same mean density at each place/);
});
