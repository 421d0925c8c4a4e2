import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { curveOf, evenly } from '../../models/potential.js';
import { POTENTIAL_OPTIONS, resolvePotential } from '../../src/analyses/given-potential/resolve.js';
import { InputError } from '../../src/base/errors.js';
import { resolveOptions } from '../../src/base/options.js';
import { createRandom } from '../../src/base/random.js';
import { madeUpResult } from '../support/made-up-result.js';
import { PAPER, paperEnergy } from '../support/metropolis.js';
import { rootMeanSquare, wellEnergy } from '../support/monte-carlo.js';

const resolve = async ({ cutoff, ...options }, units = { lengthUnit: 'um' }) =>
  resolvePotential({ ...resolveOptions(POTENTIAL_OPTIONS, options, units), cutoff }, units);

function tableOf(energy, r, noise = () => 0, seed = 1) {
  const { normal } = createRandom(seed);
  return { r, u: r.map((distance) => energy(distance) + noise(distance) * normal()) };
}

const misfit = ({ potential }, energy, part = 'energy') =>
  rootMeanSquare(evenly(1.7, 3.4, 100).map((r) => potential[part](r) - curveOf(energy)[part](r)));

describe('parameters', () => {
  it('give the screened-Coulomb formula', async () => {
    const given = await resolve({ ...PAPER, screeningLength: '208.4nm' });
    expect(given.potential.energy(2.5)).toBeCloseTo(paperEnergy(2.5), 4);
    expect(given).toMatchObject({ model: 'screened-coulomb', measured: false, warnings: [] });
  });

  it('say when the unit of length is assumed', async () => {
    expect((await resolve(PAPER, { lengthUnit: 'file' })).warnings[0].code).toBe('unit-assumed');
  });
});

describe('a table', () => {
  it.each([
    ['smooth', wellEnergy, 400, 1e-4],
    ['kinked', (r) => Math.max(0, wellEnergy(r)), 400, 1e-3],
    ['coarse', wellEnergy, 40, 3e-3],
  ])('that is %s and free of noise is left as it is', async (_, energy, points, tolerance) => {
    const given = await resolve({ potential: tableOf(energy, evenly(1.2, 5, points)) });
    expect(given.smoothing.method).toBe('none');
    expect(misfit(given, energy)).toBeLessThan(tolerance);
  });

  it('with the error bars of a fit, but no scatter, is left as it is', async () => {
    const { potential } = madeUpResult();
    const given = await resolve({ potential });
    expect(given).toMatchObject({ smoothing: { method: 'none' }, measured: true });
    expect(given.potential.force(potential.r[20])).toBeCloseTo(potential.force[20], 9);
  });

  it.each([true, false])('that is noisy is smoothed (error column: %s)', async (withErrors) => {
    const noise = (r) => 0.02 * Math.exp(wellEnergy(r) / 2);
    const table = tableOf(wellEnergy, evenly(1.6, 6, 200), noise);
    const potential = { ...table, ...(withErrors && { error: table.r.map(noise) }) };
    const [smoothed, rough] = [await resolve({ potential }), await resolve({ potential, smooth: 'none' })];
    expect(misfit(smoothed, wellEnergy)).toBeLessThan(0.015);
    expect(misfit(smoothed, wellEnergy, 'stiffness')).toBeLessThan(misfit(rough, wellEnergy, 'stiffness') / 30);
    expect(rough.warnings[0].code).toBe('noisy-table');
  });

  it('is smoothed alike in any unit of length', async () => {
    const table = tableOf(wellEnergy, evenly(1.6, 5, 80), () => 0.02);
    const [small, large] = await Promise.all(
      [1, 1000].map((unit) => resolve({ potential: { ...table, r: table.r.map((r) => r * unit) } })),
    );
    expect(large.potential.energy(2000)).toBeCloseTo(small.potential.energy(2), 6);
  });

  it('can be replaced by a polynomial over a range', async () => {
    const cubic = (r) => (3 - r) ** 3;
    const potential = tableOf((r) => (r < 1.4 || r > 3 ? 7 : cubic(r)), evenly(1, 4, 61));
    const given = await resolve({ potential, smoothRange: '1.49,3', smoothDegree: 3 });
    expect(given.range[0]).toBeCloseTo(1.5);
    expect(given.potential.force(2)).toBeCloseTo(3, 3);
  });

  it('may be unsorted, have gaps, and be in pixels', async () => {
    const r = evenly(25, 0, 201);
    const potential = { r, u: r.map((px) => (px < 7 ? null : wellEnergy(0.2 * px))), lengthUnit: 'px' };
    const given = await resolve({ potential }, { lengthUnit: 'um', pixelSize: [0.2, 0.2] });
    expect(misfit(given, wellEnergy)).toBeLessThan(1e-3);
  });

  it('of any numbers gives a finite potential or an InputError', async () => {
    const row = fc.tuple(fc.integer({ min: 0, max: 400 }), fc.integer({ min: -300, max: 30000 }));
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(row, { selector: ([r]) => r, maxLength: 30, size: 'max' }), async (rows) => {
        const potential = { r: rows.map(([r]) => r / 50), u: rows.map(([, u]) => u / 100) };
        const given = await resolve({ potential }).catch((error) => error);
        if (given instanceof Error) expect(given).toBeInstanceOf(InputError);
        else expect(evenly(0.01, 9, 50).map(given.potential.force).every(Number.isFinite)).toBe(true);
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

it('a cutoff switches the potential off, or pads it', async () => {
  const potential = madeUpResult();
  const [short, long] = [await resolve({ potential, cutoff: 3 }), await resolve({ potential, cutoff: 9 })];
  expect([short.potential.cutoff, long.potential.cutoff]).toEqual([3, 9]);
  expect([short.potential.force(3), long.potential.force(8)].map(Math.abs)).toEqual([0, 0]);
  expect(short.potential.force(2)).toBe(long.potential.force(2));
});

const table = tableOf(wellEnergy, evenly(1.5, 4, 30));
it.each([
  [{}, /No potential was given/],
  [{ charge: 10 }, /--screening-length and --diameter/],
  [{ potential: table, charge: 10 }, /--potential and --charge/],
  [{ ...PAPER, smooth: 'none' }, /--smooth applies only to a table/],
  [{ potential: 'u.csv' }, /--potential takes a result/],
  [{ potential: table, smoothRange: '3,2' }, /the shorter first/],
  [{ potential: table, smoothRange: '2,2.1' }, /Widen --smooth-range/],
  [{ potential: table, cutoff: 1 }, /leaves nothing/],
  [{ potential: { r: [1, 2, 2, 3, 4], u: [1, 1, 1, 1, 1] } }, /twice/],
  [{ potential: { r: [1, 2, 3, 4], u: [1] } }, /differ in length/],
])('refuses bad options (%#)', async (options, message) => {
  await expect(resolve(options)).rejects.toThrow(message);
});

it.each([PAPER, { potential: madeUpResult() }])('asks for --pixel-size for data in pixels (%#)', async (options) => {
  await expect(resolve(options, { lengthUnit: 'px' })).rejects.toThrow(/Add --pixel-size/);
});

it('the scale of an error column does not matter to the smoothing', async () => {
  const r = Array.from({ length: 60 }, (_, i) => 2.4 + i / 20);
  const u = r.map((distance, i) => paperEnergy(distance) + 0.02 * (-1) ** i);
  const energyWith = async (size) => {
    const potential = { r, u, error: r.map(() => size) };
    return (await resolvePotential({ potential }, { lengthUnit: 'um' })).potential.energy(2.8);
  };
  expect(await energyWith(1e-200)).toBeCloseTo(await energyWith(0.02), 9);
});

it('a table in another unit of energy is divided by kT, from the option or else its header', async () => {
  const table = { ...tableOf((r) => 1.5 * wellEnergy(r), evenly(1.5, 4, 200)), energyUnit: 'eV' };
  for (const options of [
    { potential: { ...table, thermalEnergy: 1.5 } },
    { potential: { ...table, thermalEnergy: 9 }, thermalEnergy: 1.5 },
  ])
    expect(misfit(await resolve(options), wellEnergy)).toBeLessThan(1e-3);
  await expect(resolve({ potential: table })).rejects.toThrow(/in eV.*--thermal-energy/);
  await expect(resolve({ ...PAPER, thermalEnergy: 1.5 })).rejects.toThrow(/only to a table/);
});
