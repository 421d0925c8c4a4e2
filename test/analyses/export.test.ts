import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { exportPotential, exportWithWarnings } from '../../src/present/export.js';
import { energiesInLammps } from '../support/lammps-table.js';
import { energy, force, madeUpResult } from '../support/made-up-result.js';
import { hasProgram, pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const result = madeUpResult();
const saved = join(folder, 'result.json');
writeFileSync(saved, JSON.stringify(result));
const hoomd = (options = {}, from = result) => JSON.parse(exportPotential(from, { to: 'hoomd', ...options }));

test("HOOMD's arrays lie on its implicit grid, which leaves out r_cut", () => {
  const { r_min, r_cut, U, F } = hoomd({ points: 400 });
  expect([r_min, r_cut, U.length, F.length]).toEqual([0, 4, 400, 400]);
  for (let i = 160; i < 400; i++) {
    expect(U[i]).toBeCloseTo(energy(i / 100), 4);
    expect(F[i]).toBeCloseTo(force(i / 100), 3);
  }
});

test('a potential that is attractive at contact still gets a core, whose force is the slope of its energy', () => {
  const { r } = result.potential;
  const potential = {
    ...result.potential,
    u: r.map((x) => -(((4 - x) / 2.4) ** 3)),
    force: r.map((x) => (-3 * (4 - x) ** 2) / 2.4 ** 3),
  };
  const { U, F } = hoomd({ points: 8000 }, madeUpResult({ potential }));
  expect(U[3200]).toBeCloseTo(-1, 6);
  expect(Math.min(...U.slice(0, 3000))).toBeGreaterThan(100);
  for (let i = 1; i < 7999; i += 7) {
    const meanForce = (F[i] + F[i + 1]) / 2;
    expect(Math.abs((U[i] - U[i + 1]) / 0.0005 - meanForce)).toBeLessThan(0.002 * Math.abs(meanForce) + 0.002);
  }
});

test.each([
  [{ energyUnit: 'eV', temperature: 300 }, 0.025852, 1],
  [{ energyUnit: 'kJ/mol' }, 2.47896, 1],
  [{ energyUnit: 'kcal/mol' }, 0.592485, 1],
  [{ energyUnit: 'zJ', lengthUnit: 'nm' }, 4.1164, 1e-3],
  [{ lengthUnit: 'angstrom' }, 1, 1e-4],
  [{ lengthUnit: '3.4Å' }, 1, 3.4e-4],
  [{ lengthUnit: 'microns' }, 1, 1],
  [{ thermalEnergy: 1.2, lengthUnit: '1.6um' }, 1.2, 1.6],
])('%j converts energy, length and force together', (options, kT, unit) => {
  const { r_cut, U, F } = hoomd({ points: 400, ...options });
  expect(r_cut).toBeCloseTo(4 / unit, 8);
  expect(U[180] / (kT * energy(1.8))).toBeCloseTo(1, 4);
  expect(F[180] / (kT * unit * force(1.8))).toBeCloseTo(1, 4);
});

test.each(['hoomd', 'csv'])('a grid for %s that is too coarse for a jump gets a warning, whose advice works', (to) => {
  const { r, u } = result.potential;
  const jumping = madeUpResult({
    potential: { ...result.potential, u: u.map((each, i) => each - Number(r[i] < 2.205)) },
    jumps: [{ distance: { value: 2.205, error: 0 }, height: { value: -1, error: 0 } }],
  });
  const [{ code, message }] = exportWithWarnings(jumping, { to, points: 200 }).warnings;
  expect(code).toBe('coarse-table');
  const points = Number(/--points (\d+)/.exec(message)[1]);
  expect(exportWithWarnings(jumping, { to, points }).warnings).toEqual([]);
  // The work of the tabulated force from the cutoff in to r = 2 is u there.
  const work = hoomd({ points }, jumping)
    .F.slice(points / 2)
    .reduce((sum, f) => sum + (4 * f) / points, 0);
  expect(Math.abs(work - (energy(2) - 1))).toBeLessThan(0.05);
  expect(exportWithWarnings(result, { to }).warnings).toEqual([]);
});

test('a saved formula with a name that is now refused still gives its table', async () => {
  const old = madeUpResult({ model: 'formula', settings: { ...result.settings, formula: 'Pi*exp(-r)' } });
  const { offsets } = await simulate({ potential: old, particles: 20, frames: 1 });
  expect(offsets[1]).toBe(20);
});

test('the CSV has no error bar where u is not measured', () => {
  const [header, ...rows] = exportPotential(result, { to: 'csv' })
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toEqual(['r', 'u', 'error', 'force']);
  for (const [r, , error] of rows) expect(error === '').toBe(r < 1.6);
});

test('options that contradict each other, and a result with no interaction, are refused', () => {
  expect(() => hoomd({ temperature: 300 })).toThrow(/--energy-unit/);
  expect(() => hoomd({ energyUnit: 'eV', thermalEnergy: 1 })).toThrow(/not both/);
  expect(() => hoomd({}, madeUpResult({ upperLimit: { energy: 0.1, distance: 1 } }))).toThrow(/no interaction/);
});

test.skipIf(!hasProgram('lmp'))('LAMMPS reads the table and gives the same energy and force', () => {
  expect(pairfit(['export', saved, '--to', 'lammps', '--output', join(folder, 'pair.table')]).status).toBe(0);
  for (const [r, u, f] of energiesInLammps(folder, [1.61, 3.99], 333)) {
    expect(u).toBeCloseTo(energy(r), 4);
    expect(f).toBeCloseTo(force(r), 2);
  }
});

test('the command warns of a doubtful result, and never replaces the result', () => {
  const doubtful = join(folder, 'doubtful.json');
  writeFileSync(doubtful, JSON.stringify(madeUpResult({ finished: false })));
  const { stdout, stderr } = pairfit(['export', doubtful]);
  expect(stderr).toContain('unfinished');
  expect(stdout).toMatch(/^# The fit was stopped/m);
  expect(pairfit(['export', folder, '--output', saved]).status).toBe(2);
  expect(readFileSync(saved, 'utf8')).toBe(JSON.stringify(result));
});
