import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  check,
  exportPotential,
  fit,
  framesFromArrays,
  readFrames,
  structure,
  validate,
  validateFit,
} from '../../dist/src/index.js';
import { columnsOf, DIAMETERS, SCREENING_LENGTH, SPHERES, sampleMixture } from '../support/charged-mixture.js';
import { pull } from '../support/metropolis.js';
import { hasProgram, scratchFolder } from '../support/places.js';

const COULOMB = { model: 'screened-coulomb', byType: true, threads: 1 };
const SIDE = 66;
const BOX = { window: [0, SIDE, 0, SIDE], periodic: true, lengthUnit: 'um' };

function sample(large, frames) {
  const types = Array.from({ length: 300 }, (_, i) => (i < 300 - large ? 'small' : 'large'));
  return columnsOf(sampleMixture({ types, side: SIDE, frames }), types);
}

function expectTruth({ parameters, types, pairs }) {
  expect(pull(parameters.screeningLength, SCREENING_LENGTH)).toBeLessThan(3.5);
  for (const { name, charge } of types) expect(pull(charge, SPHERES[name].charge)).toBeLessThan(3.5);
  for (const pair of pairs.filter(({ fitted }) => fitted))
    expect(pair.parameters.screeningLength.value).toBeCloseTo(parameters.screeningLength.value, 5);
}

describe('a charged mixture', () => {
  let [columns, frames, result] = [];
  beforeAll(async () => {
    columns = sample(120, 80);
    frames = framesFromArrays(columns, BOX);
    result = await fit(frames, { ...COULOMB, diameters: DIAMETERS });
  });

  test('has one κ⁻¹, and a charge for each type', () => {
    expect(result.verdict.status).toBe('consistent');
    expectTruth(result);
  });

  test('has the partial g(r) of `structure`, and no word on closures that do not apply', async () => {
    const { partials, warnings } = await fit(frames, { byType: true, structure: true, threads: 1 });
    expect(partials).toEqual((await structure(frames, { byType: true })).partials);
    expect(warnings.map(({ code }) => code)).not.toContain('closures-disagree');
  });

  test.each([
    ['small', 0],
    ['large', 298],
  ])('names dimers of the %s type by their pair', async (name, first) => {
    const [x, y] = [columns.x, columns.y].map((axis, n) =>
      axis.map((value, row) => (row % 300 === first + 1 ? (axis[row - 1] + 0.5 * n) % SIDE : value)),
    );
    const { warnings } = await fit(framesFromArrays({ ...columns, x, y }, BOX), { byType: true, threads: 1 });
    expect(warnings.find(({ code }) => code === 'close-pairs').message).toContain(`"${name}" with "${name}"`);
  });

  test("takes its diameters from the file's radii", async () => {
    const diameter = columns.type.map((name) => DIAMETERS[name]);
    const sized = await fit(framesFromArrays({ ...columns, diameter }, BOX), COULOMB);
    for (const [k, { charge }] of sized.types.entries())
      expect(charge.value / result.types[k].charge.value).toBeCloseTo(1, 3);
  });

  test('has the same κ⁻¹ with no diameters or with bounds, and shares it in a sum', async () => {
    const bare = await fit(frames, COULOMB);
    expect(bare.parameters.screeningLength.value).toBeCloseTo(result.parameters.screeningLength.value, 4);
    expect(bare.types[0].charge).toBeUndefined();
    const bounded = await fit(frames, { ...COULOMB, diameters: DIAMETERS, bounds: { screeningLength: { max: 5 } } });
    expect(bounded.parameters.screeningLength.value).toBeCloseTo(result.parameters.screeningLength.value, 3);
    expectTruth(await fit(frames, { ...COULOMB, model: 'screened-coulomb+dipolar', diameters: DIAMETERS }));
  });

  test('gives a charge to a type too rare for its own pair', async () => {
    const rare = await fit(framesFromArrays(sample(1, 250), BOX), { ...COULOMB, diameters: DIAMETERS });
    expect(rare.pairs.filter(({ fitted }) => !fitted).map(({ types }) => types)).toEqual([['large', 'large']]);
    expectTruth(rare);
  });

  test('passes check and validate, and fails both with its types swapped', async () => {
    const swapped = framesFromArrays(
      { ...columns, type: columns.type.map((name) => (name === 'small' ? 'large' : 'small')) },
      BOX,
    );
    const checked = await check(frames, { potential: result, threads: 1 });
    expect(checked.pairs.map(({ status }) => status)).toEqual(['consistent', 'consistent', 'consistent']);
    expect((await check(swapped, { potential: result, threads: 1 })).verdict.status).toBe('inconsistent');
    const options = { potential: result, frames: 80, threads: 1 };
    expect((await validateFit(frames, options)).verdict.status).toBe('consistent');
    expect((await validateFit(swapped, options)).verdict.status).toBe('inconsistent');
  });

  test('is validated by replicas, pair by pair', async () => {
    const { models } = await validate({
      potential: result,
      model: 'screened-coulomb',
      replicas: 3,
      frames: 60,
      threads: 1,
    });
    expect(models[0].pairs).toHaveLength(3);
    for (const { parameters, potential } of models[0].pairs) {
      expect(Math.abs(parameters.charge.bias.value)).toBeLessThan(0.3);
      expect(potential.rmsError.value).toBeLessThan(0.1);
    }
  });
});

test.skipIf(!hasProgram('lmp'))(
  'a mixture from LAMMPS, fitted and exported, gives back its three g_ab(r) in LAMMPS',
  async () => {
    const folder = scratchFolder();
    const run = (pair, seed) => {
      const input = `units lj
      dimension 2
      lattice sq 0.16 origin 0.5 0.5 0
      region box block 0 24 0 24 -0.1 0.1
      create_box 2 box
      create_atoms 1 box
      set group all type/ratio 2 0.4 5
      mass * 1
      ${pair}
      neighbor 0.8 bin
      velocity all create 1 ${seed}
      fix 1 all nve
      fix 2 all langevin 1 1 3 ${seed}
      fix 3 all enforce2d
      timestep 0.015
      run 2000
      dump 1 all custom 300 ${seed}.lammpstrj id type x y
      run 45000\n`;
      const { status, stdout } = spawnSync('lmp', ['-log', 'none'], { cwd: folder, input, encoding: 'utf8' });
      expect(status, stdout).toBe(0);
      return readFrames(join(folder, `${seed}.lammpstrj`));
    };
    // The cross term obeys no mixing rule.
    const first = await run('pair_style yukawa 4 4.5\npair_coeff 1 1 300\npair_coeff 1 2 600\npair_coeff 2 2 8000', 1);
    const result = await fit(first, { byType: true, threads: 1 });
    writeFileSync(join(folder, 'pair.table'), exportPotential(result));
    const lines = readFileSync(join(folder, 'pair.table'), 'utf8').match(/pair_(style|coeff) .*/g);
    const second = await run(lines.join('\n').replaceAll('THIS_FILE', 'pair.table'), 2);

    const [before, after] = await Promise.all(
      [first, second].map((frames) => structure(frames, { byType: true, maxDistance: 5, binWidth: 0.1, threads: 1 })),
    );
    expect(before.partials).toHaveLength(3);
    for (const [n, { types, g, error }] of before.partials.entries()) {
      const again = after.partials[n];
      const z = g.flatMap((value, i) =>
        value > 0.05 ? (again.g[i] - value) / Math.hypot(error[i], again.error[i]) : [],
      );
      const chiSquared = z.reduce((sum, each) => sum + each * each, 0);
      console.log(`${types}: χ² = ${chiSquared.toFixed(1)} for ${z.length} bins.`);
      // The 99.9% point of χ² for 30 bins is 2 a bin.
      expect(chiSquared / z.length).toBeLessThan(2);
    }
  },
);
