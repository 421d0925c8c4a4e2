import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { compare, fit, framesFromArrays, InputError, inspect } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import {
  accuracy,
  codes,
  metropolis,
  monolayer,
  open,
  PAPER,
  paperEnergy,
  periodic,
  pull,
} from '../support/metropolis.js';

const COULOMB = { model: 'screened-coulomb', diameter: 1.58 };
const snapshots = monolayer(100);
const frames = open(snapshots);
const [coulomb, spline] = [await fit(frames, COULOMB), await fit(frames)];

describe('a repulsive monolayer', () => {
  test('screened Coulomb finds κ⁻¹ and Z, which are anticorrelated', () => {
    const { screeningLength, charge } = coulomb.parameters;
    expect(pull(screeningLength, PAPER.screeningLength)).toBeLessThan(3);
    expect(pull(charge, PAPER.charge)).toBeLessThan(3);
    // The Cramér-Rao bound is 2.5%, so a much smaller error bar would be as wrong as a much larger one.
    expect(screeningLength.error / PAPER.screeningLength).toBeGreaterThan(0.022);
    expect(screeningLength.error / PAPER.screeningLength).toBeLessThan(0.036);
    expect(coulomb.covariance.matrix[0][1] / (screeningLength.error * charge.error)).toBeLessThan(-0.95);
    expect(coulomb.verdict.status).toBe('consistent');
    expect(coulomb.warnings).toEqual([]);
    for (const temperature of coulomb.temperatures.hyper) expect(pull(temperature, 1)).toBeLessThan(3);
  });

  test('a well that only the form of a model has is not given as a finding', async () => {
    const result = await fit(frames, { formula: 'A*exp(-r/w)-0.02*exp(-(r-4)^2/0.1)' });
    expect(result.well.assumed).toBe(true);
    expect(describeFit(result)).toMatch(/Well\? +MAY BE FALSE, since it comes from the model's form/);
    expect(codes(result)).not.toContain('attraction-near-contact');
  });

  test('the spline finds u(r), and no well', () => {
    expect(accuracy(spline, paperEnergy).worst).toBeLessThan(3.5);
    expect(accuracy(spline, paperEnergy, 2.55, 3.6).rms).toBeLessThan(0.07);
    expect(spline.well).toBeUndefined();
    expect(spline.potential.r.length).toBeGreaterThanOrEqual(200);
  });

  test('results survive JSON unchanged', () => {
    for (const result of [coulomb, spline]) expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  test('without a diameter, u at a stated distance stands for Z', async () => {
    const { parameters, settings } = await fit(frames, { model: 'screened-coulomb' });
    expect(parameters.charge).toBeUndefined();
    expect(pull(parameters.referenceEnergy, paperEnergy(settings.referenceDistance))).toBeLessThan(3);
  });

  test("a result's settings repeat it", async () => {
    expect(
      pull((await fit(frames, coulomb.settings)).parameters.screeningLength, coulomb.parameters.screeningLength.value),
    ).toBeLessThan(0.3);
    const { u, error } = (await fit(frames, spline.settings)).potential;
    expect(Math.max(...u.map((value, i) => Math.abs(value - spline.potential.u[i]) / error[i]))).toBeLessThan(0.5);
  });

  test.each([
    [{ ...COULOMB, diameter: 7.45 }, 'doubtful-charge'],
    [{ ...COULOMB, bjerrumLength: 0.714 }, 'doubtful-charge'],
    [{ cutoff: 2.9 }, 'short-cutoff'],
  ])('%o is warned of', async (options, code) => {
    expect(codes(await fit(frames, options))).toContain(code);
  });

  test('a physical length on data with no unit, or a window in the wrong one, is warned of', async () => {
    expect(codes(await fit(framesFromArrays(snapshots), { minDistance: '2500nm' }))).toEqual(['unit-assumed']);
    expect(codes(await inspect(framesFromArrays(snapshots, { window: [0, 566, 0, 566] })))).toContain(
      'density-gradient',
    );
  });

  test('a start that is far off changes nothing', async () => {
    const { parameters } = await fit(frames, { ...COULOMB, screeningLength: 5, charge: 3 });
    expect(pull(parameters.screeningLength, coulomb.parameters.screeningLength.value)).toBeLessThan(0.2);
  });

  test("a model of the user's own needs no start", async () => {
    const parameters = { length: { min: 0.01, max: 10 }, strength: { min: 0.01, max: 100 } };
    const model = {
      name: 'mine',
      parameters,
      energy: (r, p) => (p.strength * 2.7 * Math.exp((2.7 - r) / p.length)) / r,
    };
    const result = await fit(frames, { model });
    expect(result.model).toBe('mine');
    expect(pull(result.parameters.length, coulomb.parameters.screeningLength.value)).toBeLessThan(0.2);
    expect(pull(result.parameters.strength, paperEnergy(2.7))).toBeLessThan(3);
  });

  test.each([
    { temperatureWeight: 0 },
    { temperatureWeight: 20, isotropyWeight: 0 },
    { sumRuleWeight: 0 },
    { moveWeight: 0 },
    { sumRuleWeight: 0, moves: 0 },
    { orders: [1, 2.5] },
  ])('the error bars still cover the truth with %o', async (options) => {
    const { parameters } = await fit(frames, { ...COULOMB, ...options });
    expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
    expect(parameters.screeningLength.error).toBeGreaterThan(0.9 * coulomb.parameters.screeningLength.error);
  });

  test("the paper's loss makes T^(1) and T^(3) exactly 1", async () => {
    // With fewer frames its two equations often have no solution.
    const { temperatures, parameters } = await fit(open(monolayer(300, 2)), { loss: 'paper' });
    expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
    for (const { value } of temperatures.hyper.slice(0, 2)) expect(value).toBeCloseTo(1, 3);
  });
});

describe('the answer does not depend on', () => {
  const random = createRandom(6);
  const shuffled = snapshots.map((frame) =>
    frame
      .map((point) => [random.uniform(), point])
      .sort(([a], [b]) => a - b)
      .map(([, point]) => point),
  );
  test.each([
    ['the unit', 1000, open(snapshots, (point) => point.map((x) => 1000 * x))],
    ['a tiny unit', 1e-6, open(snapshots, (point) => point.map((x) => 1e-6 * x))],
    ['the origin', 1, open(snapshots, ([x, y]) => [x - 5000, y + 123.4])],
    ['the names of the axes', 1, open(snapshots, ([x, y]) => [y, x])],
    ['the order of the rows', 1, open(shuffled)],
  ])('%s', async (_, scale, changed) => {
    const { screeningLength, charge } = (
      await fit(changed, { ...COULOMB, diameter: 1.58 * scale, bjerrumLength: 0.714e-3 * scale })
    ).parameters;
    expect(pull(screeningLength, scale * coulomb.parameters.screeningLength.value)).toBeLessThan(0.02);
    expect(pull(charge, coulomb.parameters.charge.value)).toBeLessThan(0.02);
    const { u, error } = (await fit(changed)).potential;
    expect(Math.max(...u.map((value, i) => Math.abs(value - spline.potential.u[i]) / error[i]))).toBeLessThan(0.05);
  });

  test('repeating every frame ten times', async () => {
    // Exact copies would be left out as they are read.
    const copies = (frame) => Array.from({ length: 10 }, (_, k) => frame.map(([x, y]) => [x * (1 - 1e-9 * k), y]));
    const result = await fit(open(snapshots.flatMap(copies)), COULOMB);
    expect(
      Math.abs(result.parameters.screeningLength.error / coulomb.parameters.screeningLength.error - 1),
    ).toBeLessThan(0.25);
    expect(codes(result)).toContain('correlated-frames');
  });
});

describe('an attractive monolayer', () => {
  const energy = (r) => 6 * Math.exp(-(r - 1) / 0.09) - 0.33 * Math.exp(-(((r - 1.47) / 0.2) ** 2));
  const attractive = periodic(metropolis({ energy, range: 2.5, side: 70, particles: 335, frames: 300, step: 5 }), 70);

  test('the spline and the polynomial find the well, and screened Coulomb is rejected there', async () => {
    const { fits } = await compare(attractive);
    expect(fits.map(({ model, verdict }) => `${model} ${verdict.status}`)).toEqual([
      'spline consistent',
      'screened-coulomb inconsistent',
      'polynomial consistent',
    ]);
    for (const { well } of [fits[0], fits[2]]) {
      expect(pull(well.depth, 0.302)).toBeLessThan(3);
      expect(well.depth.error).toBeLessThan(0.04);
      expect(well.assumed).toBeUndefined();
      expect(Math.abs(well.distance.value - 1.487)).toBeLessThan(0.05);
    }
    const [{ part, range }] = fits[1].verdict.failures;
    expect(part).toBe('sumRule');
    expect(range[0]).toBeLessThan(1.487);
    expect(range[1]).toBeGreaterThan(1.487);
  });

  test.each(['spline', 'polynomial'])('a %s that may only repel does so, and is rejected', async (model) => {
    const { potential, verdict } = await fit(attractive, { model, repulsive: true });
    expect(Math.min(...potential.force)).toBeGreaterThan(-1e-5);
    expect(verdict.status).toBe('inconsistent');
  });
});

test('one large frame gets its error bar from tiles', async () => {
  const one = metropolis({ energy: paperEnergy, range: 5, side: 900, particles: 26_000, frames: 1, sweeps: 1 });
  const { parameters, settings, verdict } = await fit(open(one), COULOMB);
  expect(settings.tiles).toBeGreaterThan(100);
  expect(pull(parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(3);
  expect(parameters.screeningLength.error / PAPER.screeningLength).toBeLessThan(0.06);
  expect(verdict.status).toBe('consistent');
});

test('scarce data never give a confident number', async () => {
  for (const [count, particles] of [
    [1, 2],
    [1, 100],
    [1, 460],
    [30, 8],
    [100, 25],
  ]) {
    const few = open(snapshots.slice(0, count).map((frame) => frame.slice(0, particles)));
    const outcome = await fit(few, COULOMB).then(
      ({ verdict }) => verdict.status,
      (error) => (error instanceof InputError ? 'refused' : error),
    );
    expect(['refused', 'undetermined'], `${count} frames of ${particles}`).toContain(outcome);
  }
});

describe('progress and cancelling', () => {
  test('events follow the search to its result', async () => {
    const events = [];
    const result = await fit(frames, { ...COULOMB, onProgress: (event) => events.push(event) });
    const steps = events.filter(({ type }) => type === 'iteration');
    expect(steps.map(({ loss }) => loss)).toEqual(result.convergence);
    expect(steps.at(-1).parameters.screeningLength).toBe(result.parameters.screeningLength.value);
    expect(result).toEqual(coulomb);
  });

  test('a stopped search returns its best so far, or rejects if it has none', async () => {
    const stop = new AbortController();
    const result = await fit(frames, {
      ...COULOMB,
      signal: stop.signal,
      onProgress: ({ type }) => type === 'iteration' && stop.abort(),
    });
    expect(result).toMatchObject({ finished: false, verdict: { status: 'undetermined' } });
    expect(pull(result.parameters.screeningLength, PAPER.screeningLength)).toBeLessThan(4);
    await expect(fit(frames, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test.each([
  [{ cutoff: 70 }, /--cutoff 70 µm leaves no test particles/],
  [{ cutoff: 1 }, /Too few pairs are closer than --cutoff/],
  [{ cutoff: 3, minDistance: 4 }, /must be well beyond --min-distance/],
  [{ cutof: 5 }, /no option "cutof"/],
  [{ model: 'morse' }, /--model is one of/],
  [{ model: { name: 'mine' } }, /A model of your own/],
  [{ model: { name: 'mine', parameters: { a: { min: 0, max: 1 } }, energy: () => Number.NaN } }, /"mine".*not finite/],
  [{ noise: '1,2,3' }, /--noise takes one length/],
  [{ noise: 30 }, /--noise 30 µm is too large.*30nm/],
  [{ sumRuleWeight: 0, moveWeight: 0 }, /Keep the sum rule/],
  [{ loss: 'paper', model: 'spline' }, /screened-coulomb/],
  [{ excludeRegion: [0, 10, 5] }, /--exclude-region takes/],
  [{ excludeRegion: [-1, 121, -1, 121] }, /Exclude less/],
])('%o is refused with its cause', async (options, message) => {
  await expect(fit(frames, options)).rejects.toSatisfy(
    (error) => error instanceof InputError && message.test(error.message),
  );
});

test('what is not frames is refused', async () => {
  await expect(fit(snapshots)).rejects.toThrow(/framesFromArrays/);
  await expect(
    fit(
      framesFromArrays([
        [
          [0, 0],
          [9, 7],
        ],
      ]),
    ),
  ).rejects.toThrow(/Too few close pairs/);
});
