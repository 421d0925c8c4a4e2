import { describe, expect, test } from 'vitest';
import { microscopeOf } from '../../src/analyses/simulate/film.js';
import { resolveSimulation } from '../../src/analyses/simulate/options.js';
import { planSimulation } from '../../src/analyses/simulate/plan.js';
import { aimMicroscope } from '../../src/simulate/microscope.js';
import { profileOf } from '../../src/simulate/optics.js';

const SIDE = 48;
const OFFSET = 100;
const MICROSCOPE = {
  kind: 'fluorescence',
  diameter: 1.5,
  resolution: 0.5,
  width: SIDE,
  height: SIDE,
  pixelSize: [0.25, 0.25],
  corner: [4, 4],
  photons: 30_000,
  seed: 1,
};
const picture = (coordinates, changes = {}, frame = 0, size = [20, 20]) =>
  aimMicroscope({ ...MICROSCOPE, ...changes })({ size, coordinates: Float64Array.from(coordinates) }, frame);

describe('the image of a sphere', () => {
  const at = ({ reach, values }, r) => values[Math.round((r / reach) ** 2 * (values.length - 2))];

  test('is its thickness, where the optics are sharp', () => {
    const profile = profileOf({ kind: 'fluorescence', diameter: 2, resolution: 0.01, pixel: 0.01 });
    for (const r of [0.3, 0.6, 0.8, 1.5]) expect(at(profile, r)).toBeCloseTo(Math.sqrt(Math.max(0, 1 - r * r)), 1);
  });

  test("is Airy's pattern, where the sphere is small", () => {
    const profile = profileOf({ kind: 'fluorescence', diameter: 0.01, resolution: 1, pixel: 0.01 });
    expect(at(profile, 0.5145)).toBeCloseTo(0.5, 2);
    expect(at(profile, 1.22)).toBeCloseTo(0, 2);
  });

  test('in bright field moves light from a ring to the centre, and adds none', () => {
    const { values } = profileOf({ kind: 'bright-field', diameter: 1.58, resolution: 0.42, pixel: 0.21 });
    const [net, moved] = [(value) => value, Math.abs].map((of) => values.reduce((sum, value) => sum + of(value), 0));
    expect(Math.abs(net)).toBeLessThan(0.05 * moved);
  });
});

test('a particle appears where it is, from the corner of the first pixel', () => {
  const [blank, seen] = [picture([]), picture([4 + 0.25 * 20.3, 4 + 0.25 * 27.8])];
  const moment = (weight) => seen.reduce((sum, count, i) => sum + (count - blank[i]) * weight(i), 0);
  expect(moment((i) => (i % SIDE) + 0.5) / moment(() => 1)).toBeCloseTo(20.3, 1);
  expect(moment((i) => Math.floor(i / SIDE) + 0.5) / moment(() => 1)).toBeCloseTo(27.8, 1);
});

test('light crosses the edge of a periodic box', () => {
  const seen = picture([0, 6.125], { corner: [0, 0] }, 0, [12, 12]);
  expect(seen[24 * SIDE]).toBeGreaterThan(20_000);
  expect(seen[25 * SIDE - 1] / seen[24 * SIDE]).toBeCloseTo(1, 1);
});

test.each([10, 2000])('%d photons have shot noise', (photons) => {
  const [a, b] = [0, 1].map((frame) => picture([], { kind: 'bright-field', photons }, frame));
  const mean = a.reduce((sum, count) => sum + count - OFFSET, 0) / a.length;
  const variance = a.reduce((sum, count, i) => sum + (count - b[i]) ** 2, 0) / (2 * a.length);
  // The corners lack 15% of the light, and so the whole picture 5%. The read noise adds a variance of 4.
  expect(mean / photons).toBeCloseTo(0.95, 1);
  expect(Math.abs(variance / (mean + 4) - 1)).toBeLessThan(0.1);
});

test.each([
  [{ dimension: 3, density: 0.01 }, /monolayer/],
  [{ noise: '30nm' }, /--noise.*--photons/],
  [{ pixelSize: 0.001 }, /135680 × 101760 pixels/],
])('a film refuses %j', async (options, message) => {
  const settings = await resolveSimulation(options);
  expect(() => microscopeOf(settings, planSimulation(settings), {})).toThrow(message);
});
