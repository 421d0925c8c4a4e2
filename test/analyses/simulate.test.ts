import { describe, expect, test } from 'vitest';
import { curveOf, withCore, withCutoff } from '../../models/potential.js';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { InputError } from '../../src/base/errors.js';
import { densityOf, positionCount } from '../../src/frames/frames.js';
import { PRESETS } from '../../src/simulate/presets.js';
import { forEachPair } from '../support/all-pairs.js';
import { madeUpResult } from '../support/made-up-result.js';

const small = { particles: 200, frames: 20 };
const separations = (a, b) =>
  a.coordinates.map((x, at) => {
    const laps = (x - b.coordinates[at]) / a.window.size[at % 2];
    return (laps - Math.round(laps)) * a.window.size[at % 2];
  });
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

test('a seed repeats the run, and another does not', async () => {
  const [first, again, other] = await Promise.all([7, 7, 8].map((seed) => simulate({ ...small, seed })));
  expect(again.coordinates).toEqual(first.coordinates);
  expect(rms(separations(first, other))).toBeGreaterThan(1);
});

test('the run does not depend on the unit of length', async () => {
  const scaled = (unit) => ({
    ...small,
    frames: 2,
    screeningLength: 0.2 * unit,
    charge: 4000,
    diameter: 1.5 * unit,
    bjerrumLength: 7e-4 * unit,
    density: 0.03 / unit ** 2,
  });
  const reference = await simulate(scaled(1));
  for (const unit of [1e-6, 1e3]) {
    const { coordinates } = await simulate(scaled(unit));
    expect(rms(separations(reference, { coordinates: coordinates.map((x) => x / unit) }))).toBeLessThan(1e-3);
  }
});

describe('the presets', () => {
  test.each([
    ['repulsive', 0.08],
    ['attractive', 0.0684],
  ])('show an open window at the density of the %s monolayer', async (preset, reduced) => {
    const frames = await simulate({ preset, frames: 30 });
    expect(frames.window).toEqual({ origin: [0, 0], size: [135.68, 101.76], periodic: [false, false] });
    expect(frames.coordinates.every((x, at) => x >= 0 && x < frames.window.size[at % 2])).toBe(true);
    expect(Math.abs((densityOf(frames) * 1.58 ** 2) / reduced - 1)).toBeLessThan(0.05);
  });

  test('have a well of 0.30 kT at 2.35 µm, with the force of that energy', () => {
    const { energy, force } = PRESETS.attractive.potential;
    expect(energy(2.35)).toBeCloseTo(-0.3, 2);
    for (const r of [1.6, 2, 2.6, 3.2]) expect(force(r)).toBeCloseTo(curveOf(energy).force(r), 5);
  });
});

describe('the camera', () => {
  test('adds noise on each axis to the same motion', async () => {
    const errors = separations(await simulate({ ...small, noise: ['30nm', 0.06] }), await simulate(small));
    expect(rms(errors.filter((_, at) => at % 2 === 0))).toBeCloseTo(0.03, 2.5);
    expect(rms(errors.filter((_, at) => at % 2 === 1))).toBeCloseTo(0.06, 2.2);
  });

  test('stretches x relative to y, and keeps the area', async () => {
    const [plain, stretched] = [await simulate(small), await simulate({ ...small, stretch: 1.21 })];
    expect(stretched.coordinates[10] / plain.coordinates[10]).toBeCloseTo(1.1, 9);
    expect(stretched.coordinates[11] / plain.coordinates[11]).toBeCloseTo(1 / 1.1, 9);
    expect(densityOf(stretched)).toBeCloseTo(densityOf(plain), 12);
  });

  test('misses detections', async () => {
    expect(positionCount(await simulate({ ...small, missed: 0.25 })) / 4000).toBeCloseTo(0.75, 1.3);
  });

  test('adds false twins inside the core, each with a new track', async () => {
    const frames = await simulate({ ...small, twins: 0.1 });
    const { coordinates: x, tracks } = frames;
    const twins = [...tracks.keys()].filter((i) => tracks[i] >= 200);
    expect(twins.length / 4000).toBeCloseTo(0.1, 1.5);
    expect(new Set(twins.map((i) => tracks[i])).size).toBe(twins.length);
    const distances = twins
      .map((i) => Math.hypot(x[2 * i] - x[2 * i - 2], x[2 * i + 1] - x[2 * i - 1]))
      .filter((r) => r < 20);
    expect(Math.max(...distances)).toBeLessThan(2.45);
    expect(distances.reduce((sum, r) => sum + r) / distances.length).toBeCloseTo(1.2, 0.6);
  });
});

test('dimers move as rigid pairs, and stuck particles stay and still repel', async () => {
  const frames = await simulate({ ...small, dimers: 3, stuck: 2 });
  const close = [];
  for (let frame = 0; frame < 20; frame++) forEachPair(frames, frame, 2, (_i, _j, r) => close.push(r));
  expect(close).toHaveLength(3 * 20);
  for (const r of close) expect(r).toBeCloseTo(1.58, 5);
  const { coordinates: x } = frames;
  expect(x.subarray(0, 400).filter((value, at) => value === x[19 * 400 + at])).toHaveLength(2 * 2);
});

test('a run reports its progress and can be stopped', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'Simulating' && controller.abort();
  await expect(simulate({ frames: 1e5, onProgress, signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('a large step is warned of', async () => {
  expect((await simulate({ ...small, timeStep: 0.02 })).warnings).toMatchObject([{ code: 'large-step' }]);
});

const hard = withCore(
  withCutoff(
    curveOf(() => 0),
    1.2,
  ),
  1,
);
test.each([
  [{ timeStep: 0.2 }, /--time-step .* unstable/],
  [{ density: 0.6 }, /close packing.*--density/],
  [{ potential: hard, density: 1.3 }, /impossible.*--density/],
  [{ potential: hard }, /Give --density/],
  [{ dimension: 3 }, /Give --density/],
  [{ potential: hard, density: 0.1, frameRate: 30 }, /--diffusion/],
  [
    {
      potential: withCutoff(
        curveOf((r) => -(r ** -6)),
        3,
      ),
      density: 0.1,
    },
    /repulsive core/,
  ],
  [
    {
      potential: withCutoff(
        curveOf((r) => Math.sqrt(r - 1)),
        3,
      ),
      density: 0.1,
    },
    /not finite/,
  ],
  [{ particles: 2 }, /--particles 4 or more/],
  [{ particles: 100, fieldOfView: [200, 200] }, /surround the field of view/],
  [{ fieldOfView: [1e6, 1e6] }, /--field-of-view/],
  [{ noise: [1, 2, 3] }, /--noise takes one value or 2/],
  [{ particles: 20, dimers: 11 }, /--dimers/],
  [{ temperature: 25 }, /--temperature/],
  [{ frames: 1e7 }, /--frames/],
  [{ frameRate: 1e-12 }, /--frame-rate/],
  [{ framez: 3 }, /no option "framez"/],
])('refuses %j', async (options, message) => {
  const error = await simulate(options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a result that records no window is simulated in a periodic box', async () => {
  const { window: _, ...data } = madeUpResult().data;
  expect((await simulate({ potential: madeUpResult({ data }), frames: 1 })).window.periodic).toEqual([true, true]);
});
