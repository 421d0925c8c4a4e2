/** A program written against version 0.1.0 still runs, and still compiles. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as pairfit from '../../src/index.js';
import { ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const sphere = { screeningLength: 0.2084, charge: 4123, diameter: 1.58 };

test('frames come from arrays and from files', async () => {
  const path = join(folder, 'points.csv');
  writeFileSync(path, 'a,b,image\n1,2,0\n3,5,0\n2,1,1\n4,4,1\n');
  const options = { pixelSize: 0.5, window: [0, 4, 0, 4], periodic: true };
  const read = await pairfit.readFrames([path], { ...options, columns: { x: 'a', y: 2, frame: 'image' } });
  const made = pairfit.framesFromArrays({ x: [1, 3, 2, 4], y: [2, 5, 1, 4], frame: [0, 0, 1, 1] }, options);
  for (const frames of [read, made]) {
    expect([...frames.coordinates]).toEqual([0.5, 1, 1.5, 2.5, 1, 0.5, 2, 2]);
    expect([...frames.offsets, ...frames.labels]).toEqual([0, 2, 4, 0, 1]);
    expect(frames).toMatchObject({ dimension: 2, lengthUnit: 'um', window: { size: [4, 4] }, warnings: [] });
  }
  await expect(pairfit.readFrames(join(folder, 'absent'))).rejects.toThrow(pairfit.InputError);
});

test('the potentials have an energy, a force, a stiffness and a cutoff', () => {
  const formula = pairfit.screenedCoulomb({ ...sphere, bjerrumLength: '0.714nm', cutoff: 6 });
  const r = Array.from({ length: 200 }, (_, i) => 2 + i / 50);
  const table = pairfit.tablePotential({ r, u: r.map(formula.energy), force: r.map(formula.force) });
  for (const part of ['energy', 'force', 'stiffness'])
    expect(table[part](2.71) / formula[part](2.71)).toBeCloseTo(1, 2);
  expect([formula.cutoff, table.cutoff]).toEqual([6, r.at(-1)]);
});

test('each analysis runs', async () => {
  const frames = await pairfit.simulate({ ...sphere, density: 0.032, particles: 120, frames: 25, seed: 2 });
  const events = new Set();
  const control = { signal: new AbortController().signal, onProgress: ({ type }) => events.add(type) };
  const model = {
    name: 'power',
    parameters: { strength: { min: 1e3, max: 1e7, start: 1e5 } },
    energy: (r, { strength }) => strength / r ** 12,
  };
  const result = await pairfit.fit(frames, { model, ...control });
  expect(result).toMatchObject({ analysis: 'fit', model: 'power', finished: true });
  expect(result.parameters.strength.error).toBeGreaterThan(0);
  expect([...events]).toEqual(expect.arrayContaining(['stage', 'iteration', 'temperatures']));

  writeFileSync(join(folder, 'result.json'), JSON.stringify(result));
  expect(pairfit.exportPotential(await pairfit.readResult(folder), { to: 'csv' })).toMatch(/^r,u,error,force\n/);
  const { fits } = await pairfit.compare(frames);
  expect(fits.map((fit) => fit.model)).toEqual(expect.arrayContaining(['polynomial', 'screened-coulomb', 'spline']));
  expect((await pairfit.check(frames, { potential: pairfit.screenedCoulomb(sphere) })).model).toBe('custom');
  expect((await pairfit.structure(frames)).structure.g.at(-1)).toBeCloseTo(1, 0);
  expect((await pairfit.inspect(frames)).data).toMatchObject({ frames: 25, positions: 3000 });
  expect((await pairfit.validateFit(frames, { ...sphere, frames: 25 })).comparison.z.length).toBeGreaterThan(5);
  const replicas = await pairfit.validate({ particles: 120, frames: 25, replicas: 2, model: 'screened-coulomb' });
  expect(replicas.models.map(({ model }) => model)).toEqual(['screened-coulomb']);
});

test('each type can still be imported', () => {
  const types = `ArrayOptions CheckOptions CheckResult ComparisonResult CustomModel Estimate ExportOptions FitOptions
    FitResult FitValidationResult Frames InspectOptions InspectResult PositionArrays Potential PotentialTable
    ProgressEvent ReadOptions SavedResult ScreenedCoulombParameters SimulateOptions StructureOptions StructureResult
    ValidateFitOptions ValidateOptions ValidationEvent ValidationResult Warning`.split(/\s+/);
  const library = JSON.stringify(join(ROOT, 'dist/src/index.js'));
  writeFileSync(join(folder, 'program.mts'), `export type { ${types} } from ${library};\n`);
  const flags = ['--noEmit', '--skipLibCheck', '--module', 'nodenext', 'program.mts'];
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(spawnSync(process.execPath, [compiler, ...flags], { cwd: folder, encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  });
});
