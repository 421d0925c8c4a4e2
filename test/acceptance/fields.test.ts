import { describe, expect, test } from 'vitest';
import { check, fit, framesFromArrays } from '../../dist/src/index.js';
import { evenlyIn, exactFrames, misses, overPairs, softWall } from '../support/exact.js';

const near = ({ value, error }, truth, tolerance) => {
  expect(Math.abs(value - truth)).toBeLessThan(3.5 * error);
  expect(error).toBeLessThan(tolerance);
};
const expectWall = ({ potential, verdict }, rms) => {
  expect(verdict.status).toBe('consistent');
  const found = misses(potential, potential.u, softWall, [1.4, 2.6]);
  expect(found.rms).toBeLessThan(rms);
  expect(found.pull).toBeLessThan(2.5);
};
const outcomeOf = ({ verdict }, name) => verdict.tests.find((each) => each.name === name);

describe('two particles in a trap, drawn from exp(−u − V₁ − V₂)', () => {
  const [stiffness, angle, centre] = [[0.3, 0.8], Math.PI / 6, [40, -7]];
  const place = (random) => {
    const [a, b] = stiffness.map((k) => random.normal() / Math.sqrt(k));
    return [
      centre[0] + a * Math.cos(angle) - b * Math.sin(angle),
      centre[1] + a * Math.sin(angle) + b * Math.cos(angle),
    ];
  };
  const frames = framesFromArrays(exactFrames({ particles: 2, frames: 12_000, place, energy: overPairs(softWall) }));
  const options = { moves: 4 };

  test('give u(r), and the stiffness, the angle and the centre of the trap', async () => {
    const result = await fit(frames, options);
    expectWall(result, 0.1);
    expect(result.well).toBeUndefined();
    expect(result.warnings.map(({ code }) => code)).toEqual(['external-field']);
    const { kind, axes, maps } = result.field;
    expect(kind).toBe('harmonic');
    for (const [k, axis] of axes.entries()) near(axis.stiffness, stiffness[k], 0.03 * stiffness[k]);
    near(axes[0].angle, 30, 1.5);
    for (const [k, place] of result.field.centre.entries()) near(place, centre[k], 0.03);
    // V_xx = 0.3 cos² + 0.8 sin².
    const [{ x, energy }] = maps;
    expect((energy[24][14] - 2 * energy[24][24] + energy[24][34]) / (x[34] - x[24]) ** 2).toBeCloseTo(0.425, 1);
    near(result.temperatures.hyper[0], 1, 0.05);
    expect(outcomeOf(result, 'triplet').outcome).toBe('untested');
  });

  test('bear out the true potential in a check, unless a field is forbidden', async () => {
    const r = Array.from({ length: 100 }, (_, k) => 1 + 0.03 * k);
    const potential = { r, u: r.map(softWall) };
    expect((await check(frames, { ...options, potential })).verdict.status).toBe('consistent');
    const forbidden = await check(frames, { ...options, potential, field: 'none' });
    expect(forbidden.field).toBeUndefined();
    expect(outcomeOf(forbidden, 'field').outcome).toBe('failed');
    expect(outcomeOf(forbidden, 'field').shift).toBeGreaterThan(0.3);
    expect(forbidden.warnings.find(({ code }) => code === 'external-field').message).toMatch(/--field/);
  });
});

/** Five particles in a periodic box. V must be positive. */
const inField = (V, side = 12) =>
  framesFromArrays(
    exactFrames({
      particles: 5,
      frames: 8000,
      place: (random) => {
        for (;;) {
          const point = evenlyIn(side)(random);
          if (Math.log(random.uniform()) < -V(...point)) return point;
        }
      },
      energy: overPairs(softWall, side),
    }),
    { window: [0, side, 0, side], periodic: true },
  );

test('stripes at an angle are one wave, with its amplitude and its phase', async () => {
  const V = (x, y) => 1 + Math.cos((Math.PI / 6) * (3 * x + 2 * y) + 1);
  const result = await fit(inField(V), { moves: 3 });
  expectWall(result, 0.06);
  const [wave, ...others] = result.field.waves;
  near(wave.amplitude, 1, 0.03);
  expect(wave.period).toBeCloseTo(12 / Math.sqrt(13), 1);
  expect(Math.cos(wave.wavevector[0] * 6 + wave.wavevector[1] * 5 + wave.phase)).toBeCloseTo(V(6, 5) - 1, 1);
  expect(others.every(({ amplitude }) => amplitude.value < 0.1)).toBe(true);
});

test('a well of no simple shape is a landscape, whose map has its depth', async () => {
  const result = await fit(
    inField((x, y) => 2 - 2 * Math.exp(-((x - 5) ** 2 + (y - 7) ** 2) / 4)),
    { moves: 3 },
  );
  expectWall(result, 0.06);
  expect(result.field.kind).toBe('spline');
  const [{ x, y, energy }] = result.field.maps;
  const at = (a, b) => energy[y.findIndex((each) => each >= b)][x.findIndex((each) => each >= a)];
  expect(Math.abs(at(10, 2) - at(4.9, 6.9) - 2)).toBeLessThan(0.25);
});

test('a sediment gives its gravitational height', async () => {
  const place = (random) => [10 * random.uniform(), -4 * Math.log(random.uniform())];
  const energy = (points) => overPairs(softWall)(points);
  const result = await fit(framesFromArrays(exactFrames({ particles: 4, frames: 20_000, place, energy })), {
    moves: 3,
  });
  expect(result.field.kind).toBe('linear');
  near(result.field.gravitationalHeight, 4, 0.2);
  near(result.field.slope[0], 0, 0.03);
});
