import { expect, test } from 'vitest';
import { evenly } from '../../models/potential.js';
import { check } from '../../src/analyses/check/check.js';
import { doubtsAbout } from '../../src/analyses/export.js';
import { typeDiameters } from '../../src/analyses/fit/type-sizes.js';
import { resolveSimulation } from '../../src/analyses/simulate/options.js';
import { planSimulation } from '../../src/analyses/simulate/plan.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { exportPotential } from '../../src/present/export.js';
import { madeUpResult } from '../support/made-up-result.js';
import { ANGULAR, everyTerm, mixture, THREE_BODY, TRAP } from '../support/made-up-terms.js';

test('a pair that was not fitted gets no table in any format, and a name stays in its comment', () => {
  const result = madeUpResult(mixture('A', 'B\nshell date'));
  const lammps = exportPotential(result);
  expect(lammps.match(/pair_coeff.*/g)).toEqual([
    'pair_coeff 1 1 THIS_FILE PAIRFIT_1_1',
    'pair_coeff 1 2 THIS_FILE PAIRFIT_1_2',
  ]);
  expect(lammps).toMatch(/^# Atom types 2 2 were NOT FITTED/m);
  expect(lammps.match(/^[^#\d\n].*/gm)).toEqual(['PAIRFIT_1_1', 'N 2000', 'PAIRFIT_1_2', 'N 2000']);
  const { pairs } = JSON.parse(exportPotential(result, { to: 'hoomd', points: 100 }));
  expect(pairs.map(({ U }) => U?.length)).toEqual([100, 100, undefined]);
  expect(exportPotential(result, { to: 'csv', points: 100 })).toMatch(/,,,,,"not fitted"\n$/);
  expect(doubtsAbout(result, {}).map(({ code }) => code)).toEqual(['pair-not-fitted']);
});

test('numbered types keep their numbers in LAMMPS', () => {
  expect(exportPotential(madeUpResult(mixture('5', '3')))).toMatch(/pair_coeff 5 5 .*\n.*pair_coeff 3 5 /);
});

test.each(['lammps', 'csv', 'hoomd'])('%s names each term that it leaves out', (to) => {
  const result = { ...everyTerm(), pairs: undefined, settings: { radii: true } };
  expect(exportPotential(result, { to, points: 500 })).toMatch(
    /external field.*angular term.*three-body term.*radius/s,
  );
});

test.each([
  [{ angular: ANGULAR }, /angular term/],
  [{ threeBody: THREE_BODY }, /three-body term/],
  [{ settings: { radii: true } }, /radius/],
  [{ field: { ...TRAP, kind: 'spline' } }, /landscape/],
  [{ field: { ...TRAP, centre: undefined } }, /no trap/],
  [mixture(), /no u\(r\) for "B" with "B"/],
])('the simulator refuses by name what it cannot represent: %#', async (changes, message) => {
  await expect(resolveSimulation({ potential: madeUpResult(changes) })).rejects.toThrow(message);
});

test('check refuses a mixture or radii for data that have none', async () => {
  const frames = framesFromArrays({ x: [0, 1, 2], y: [0, 2, 1] });
  await expect(check(frames, { potential: madeUpResult(mixture()) })).rejects.toThrow(/--columns type=NAME/);
  await expect(check(frames, { potential: madeUpResult({ settings: { radii: true } }) })).rejects.toThrow(
    /--columns radius=NAME/,
  );
});

test('--diameters must name the types of the data', () => {
  const frames = { typeNames: ['A', 'constructor'] };
  expect(typeDiameters(frames, [0.5, 0.5], { diameters: { A: 1 }, diameter: 2 })).toEqual([1, 2]);
  expect(() => typeDiameters(frames, [0.5, 0.5], { diameters: { A: 1 } })).toThrow(/none for the type "constructor"/);
  expect(() => typeDiameters(frames, [0.5, 0.5], { diameters: { C: 1 } })).toThrow(/no type "C"/);
});

test('neither a tiny charge nor the closest pair of a soft core makes the step tiny', async () => {
  const r = evenly(0.006, 4, 200);
  const table = { r, u: r.map((x) => 2 * Math.exp(-x * x)) };
  const potential = { ...table, error: r.map(() => 0), force: r.map((x) => 4 * x * Math.exp(-x * x)) };
  for (const options of [
    { preset: 'repulsive', charge: 0.001 },
    { preset: 'repulsive', charge: 0.1 },
    { potential: madeUpResult({ model: 'spline', potential }) },
    { potential: table, density: 0.5 },
  ])
    expect(planSimulation(await resolveSimulation(options)).stepsPerFrame).toBeLessThan(400);
});
