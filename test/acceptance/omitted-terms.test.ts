import { describe, expect, test } from 'vitest';
import { fit, framesFromArrays } from '../../dist/src/index.js';
import { valueAt } from '../../models/table-interpolation.js';
import { createRandom } from '../../src/base/random.js';
import { between, evenlyIn, exactFrames, misses, overPairs, softWall } from '../support/exact.js';

const SIDE = 11;
const BOX = { window: [0, SIDE, 0, SIDE], periodic: true };
const drawn = (energy, particles = 5, frames = 6000) =>
  exactFrames({ particles, frames, place: evenlyIn(SIDE), energy });
const framesOf = (snapshots, labels = {}) => {
  const rows = snapshots.flatMap((points, frame) => points.map(([x, y], i) => ({ x, y, frame, i })));
  const column = (of) => rows.map(of);
  const named = Object.entries(labels).map(([name, of]) => [name, column(({ i }) => of(i))]);
  const [x, y, frame] = ['x', 'y', 'frame'].map((name) => column((row) => row[name]));
  return framesFromArrays({ x, y, frame, ...Object.fromEntries(named) }, BOX);
};
const outcomes = ({ verdict }) => Object.fromEntries(verdict.tests.map(({ name, outcome }) => [name, outcome]));
const expectNamed = (result, name, code, remedy) => {
  expect(result.verdict.status).toBe('inconsistent');
  expect(outcomes(result)[name]).toBe('failed');
  expect(result.warnings.find((each) => each.code === code).message).toMatch(remedy);
};
const expectCurve = (band, values, truth, span, rms) => {
  const found = misses(band, values, truth, span);
  expect(found.rms).toBeLessThan(rms);
  expect(found.pull).toBeLessThan(2.5);
};
const FEW = { moves: 3 };

test('a pair system passes every test, also of labels that mean nothing', async () => {
  const frames = framesOf(drawn(overPairs(softWall, SIDE)), {
    type: (i) => 'AB'[i % 2],
    radius: (i) => 0.5 + 0.01 * i,
  });
  const result = await fit(frames, FEW);
  expect(result.verdict.status).toBe('consistent');
  expect(result.field).toBeUndefined();
  const passed = ['conditions', 'moves', 'field', 'angular', 'triplet', 'types', 'radii'].map((name) => [
    name,
    'passed',
  ]);
  expect(outcomes(result)).toEqual({ ...Object.fromEntries(passed), equilibrium: 'untested' });
});

test('false detections are named, with their share', async () => {
  const random = createRandom(2);
  const snapshots = drawn(
    overPairs((r) => 4 * softWall(r), SIDE),
    7,
    5000,
  );
  const result = await fit(framesOf(snapshots.map((points) => [...points, evenlyIn(SIDE)(random)])), FEW);
  expectNamed(result, 'triplet', 'false-detections', /as if 1[1-5]% of the positions/);
});

describe('a mixture', () => {
  const strength = [1, 3, 9];
  const typeOf = (i) => (i < 3 ? 0 : 1);
  const snapshots = drawn(
    overPairs((r, i, j) => strength[typeOf(i) + typeOf(j)] * softWall(r), SIDE),
    6,
  );
  const frames = framesOf(snapshots, { type: (i) => 'AB'[typeOf(i)] });

  test('is named when it is pooled', async () => {
    expectNamed(await fit(frames, FEW), 'types', 'several-types', /--by-type/);
  });

  test('gives each pair of types its own curve', async () => {
    const result = await fit(frames, { ...FEW, byType: true });
    expect(result.verdict.status).toBe('consistent');
    expect(result.pairs.map(({ types }) => types.join(''))).toEqual(['AA', 'AB', 'BB']);
    expect(result.potential).toEqual(result.pairs[0].potential);
    for (const [n, { potential }] of result.pairs.entries())
      expectCurve(potential, potential.u, (r) => strength[n] * softWall(r), [1.45 + 0.25 * n, 3], 0.12);
    expect(Math.abs(result.temperatures.hyper[0].value - 1)).toBeLessThan(0.05);
  });

  test('with a pair that never meets leaves only that one undetermined', async () => {
    const lone = framesOf(
      snapshots.map((points) => points),
      { type: (i) => 'AAABBC'[i] },
    );
    const { pairs, verdict, warnings } = await fit(lone, { ...FEW, byType: true });
    expect(verdict.status).toBe('consistent');
    expect(pairs.filter(({ status }) => status !== 'consistent').map(({ types }) => types)).toEqual([['C', 'C']]);
    expect(warnings.map(({ code }) => code)).toEqual(['rare-pairs']);
  });

  test('of too many types, or of one, is refused', async () => {
    const many = framesOf(
      drawn(() => 0, 9, 10),
      { type: (i) => `t${i}` },
    );
    await expect(fit(many, { byType: true })).rejects.toThrow(/at most 8 types/);
    await expect(fit(framesOf(snapshots), { byType: true })).rejects.toThrow(/--columns type=/);
  });
});

test('a spread of radii is named, and with it u is that of the mean size', async () => {
  const surplus = (i) => 0.06 * (i - 2);
  const snapshots = drawn(overPairs((r, i, j) => softWall(Math.max(0.01, r - surplus(i) - surplus(j))), SIDE));
  const frames = framesOf(snapshots, { radius: (i) => 0.6 + surplus(i) });
  expectNamed(await fit(frames, FEW), 'radii', 'not-pairwise', /--radii/);
  const { potential, verdict } = await fit(frames, { ...FEW, radii: true });
  expect(verdict.status).toBe('consistent');
  expectCurve(potential, potential.u, softWall, [1.4, 2.6], 0.06);
  await expect(fit(framesOf(snapshots), { radii: true })).rejects.toThrow(/--columns radius=/);
});

test('an angular term is named, and fitted with its axis', async () => {
  const u2 = (r) => -0.5 * softWall(r);
  const axis = (2 * Math.PI) / 3;
  const energy = overPairs((r, _i, _j, [x, y]) => softWall(r) + u2(r) * Math.cos(2 * (Math.atan2(y, x) - axis)), SIDE);
  const frames = framesOf(drawn(energy));
  expectNamed(await fit(frames, FEW), 'angular', 'anisotropy', /--angular/);
  const { potential, angular, verdict } = await fit(frames, { ...FEW, angular: true });
  expect(verdict.status).toBe('consistent');
  expect(Math.abs(angular.axis.value - 120)).toBeLessThan(Math.min(4, 3.5 * angular.axis.error));
  expectCurve(potential, potential.u, softWall, [1.4, 2.6], 0.08);
  expectCurve(angular, angular.u2, u2, [1.4, 2.6], 0.12);
});

test('a three-body force is named, and fitted', async () => {
  const fade = (side) => Math.max(0, 1 - side / 4) ** 2;
  const u3 = (a, b, c) => 120 * fade(a) * fade(b) * fade(c);
  const energy = (points) => {
    const apart = (i, j) => Math.hypot(...between(points[i], points[j], SIDE));
    let sum = overPairs(softWall, SIDE)(points);
    for (let i = 0; i < 6; i++)
      for (let j = 0; j < i; j++) for (let k = 0; k < j; k++) sum += u3(apart(i, j), apart(i, k), apart(j, k));
    return sum;
  };
  const frames = framesOf(drawn(energy, 6));
  const without = await fit(frames, FEW);
  expectNamed(without, 'triplet', 'not-pairwise', /--three-body/);
  const { potential, threeBody, verdict } = await fit(frames, { ...FEW, threeBody: true });
  expect(verdict.status).toBe('consistent');
  expectCurve(potential, potential.u, softWall, [1.4, 2.6], 0.08);
  expectCurve(threeBody, threeBody.u3, (r) => u3(r, r, r), [1.9, 3.5], 0.2);
  const { r, sources } = without.budget;
  const { u, largest } = sources.find(({ source }) => source === 'triplet');
  const moved = r.map(
    (at) => valueAt(potential.r, potential.u, at) - valueAt(without.potential.r, without.potential.u, at),
  );
  expect(Math.max(...u.map((shift, i) => Math.abs(shift - moved[i])))).toBeLessThan(0.3 * largest);
});
