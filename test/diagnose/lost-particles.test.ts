import { expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { findLostParticles } from '../../src/diagnose/lost-particles.js';
import { withRunner } from '../../src/measure/runner.js';
import { surveyPairs } from '../../src/measure/survey.js';
import { metropolis } from '../support/metropolis.js';
import { asFrames, freeVideo, separated, snapshots } from '../support/recordings.js';

async function lostIn(points, diameter?) {
  const frames = asFrames(points);
  const survey = await withRunner(frames, { threads: 1 }, (run) => surveyPairs(frames, run));
  const { warnings, reservations } = findLostParticles(frames, survey, diameter);
  return { codes: warnings.map(({ code }) => code), sure: reservations.length > 0, step: !!survey.hardCore };
}

const flat = freeVideo({ sides: [100, 100], particles: 150, frames: 100, step: 0.2 });
const { uniform } = createRandom(3);

test('a section through a deep sample is no monolayer', async () => {
  const deep = freeVideo({ sides: [100, 100, 12], particles: 450, frames: 100, step: 0.2, drift: [0.1, 0, 0] });
  const seen = deep.map((points) => points.filter(([, , z]) => z < 4).map(([x, y]) => [x, y]));
  expect(await lostIn(seen)).toMatchObject({ codes: ['not-a-monolayer'], sure: true });
});

test.each([
  ['nothing', (points) => points],
  ['single misses', (points) => points.filter(() => uniform() > 0.1)],
  ['misses of three frames', (points, frame) => points.filter((_, k) => (frame + 7 * k) % 40 >= 3)],
  ['false spots', (points) => [...points, ...Array.from({ length: 8 }, () => [100 * uniform(), 100 * uniform()])]],
  ['bleaching', (points, frame) => points.slice(0, 150 - frame)],
])('a monolayer with %s is one', async (_, spoil) => {
  expect((await lostIn(flat.map(spoil))).codes).toEqual([]);
});

test('particles that vanish as they meet show the locator', async () => {
  const seen = flat.map((points) => separated(points, 2.37));
  expect(await lostIn(seen)).toMatchObject({ codes: ['locator-limit'], sure: true });
});

test('with no video, a step with no peak needs a second sign', async () => {
  const gas = snapshots({ frames: 200, particles: 200 }, (random) => [300 * random.uniform(), 300 * random.uniform()]);
  const seen = gas.map((points) => separated(points, 12));
  const scaled = seen.map((points) => points.map((point) => point.map((x) => 0.37 * x)));
  expect(await lostIn(seen)).toEqual({ codes: ['locator-limit'], sure: true, step: true });
  expect(await lostIn(scaled)).toMatchObject({ codes: ['locator-limit'], sure: false });
  expect(await lostIn(scaled, 1)).toMatchObject({ codes: ['locator-limit'], sure: true });
});

test('hard discs that are a whole number of pixels wide keep their core', async () => {
  const discs = metropolis({ energy: (r) => (r < 10 ? 1e3 : 0), range: 10, side: 250, particles: 200, frames: 100 });
  expect(await lostIn(discs)).toEqual({ codes: [], sure: false, step: true });
});
