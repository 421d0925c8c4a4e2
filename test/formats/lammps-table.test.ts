/** LAMMPS, under the lines that a table prescribes, has the potential that the table was made from. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { curveOf, withCore, withCutoff } from '../../models/potential.js';
import { lammpsTable as tableOf } from '../../src/formats/lammps-table.js';
import { energiesInLammps, runWithTable } from '../support/lammps-table.js';
import { hasProgram, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const CORE = 1.3;

/** A fall from 1 to 0 over 0.5% of r: straight, so that the force jumps, or smooth. */
const straight = (at) => (r) => Math.min(1, Math.max(0, (1.005 - r / at) / 0.005));
const smooth = (at) => (r) => straight(at)(r) ** 2 * (3 - 2 * straight(at)(r));

const POTENTIALS = {
  'a soft wall with a cutoff of 3 cores': [(r) => 6 * Math.exp((CORE - r) / 0.15), 3],
  'a dipolar tail with a cutoff of 300 cores': [(r) => 6 * (CORE / r) ** 3, 300],
  'a hard core with a cutoff of 30 cores': [(r) => -0.5 * Math.exp((CORE - r) / 4), 30],
  'a square well behind a steep wall': [(r) => 40 * smooth(CORE)(r) - 3 * smooth(1.5 * CORE)(r), 10],
  'shoulders with straight ramps': [(r) => 2 * straight(1.4 * CORE)(r) + straight(8 * CORE)(r), 10],
};

function exported(energy, ratio) {
  const potential = withCore(withCutoff(curveOf(energy), ratio * CORE), CORE);
  return { ...potential, minDistance: CORE, kT: 1, energyUnit: 'kT', lengthUnit: 'um', notes: [] };
}

const lammpsTable = (curve, points) => tableOf({ curve, notes: [], omissions: [] }, points);

describe.skipIf(!hasProgram('lmp'))('in LAMMPS', () => {
  test.each(Object.entries(POTENTIALS))('%s', (_, [energy, ratio]) => {
    const curve = exported(energy, ratio);
    const table = lammpsTable(curve, 2000);
    writeFileSync(join(folder, 'pair.table'), table);
    const innermost = Number(/^1 (\S+)/m.exec(table)[1]);
    const rows = energiesInLammps(folder, [innermost, CORE, 2 * CORE, curve.cutoff * (1 - 1e-9)], 6000);
    const core = rows.filter(([r]) => r < CORE);
    expect(core.filter(([, u, f], i) => f < -1 || u > core[i - 1]?.[1] + 0.01)).toEqual([]);
    const measured = rows.filter(([r]) => r >= CORE);
    expect(Math.max(...measured.map(([r, u]) => Math.abs(u - curve.energy(r))))).toBeLessThan(0.005);
    // Dynamics sees only the force, so its work must give the same energy.
    let work = 0;
    const errors = measured.slice(1).map(([r, , f], i) => {
      work += ((f + measured[i][2]) / 2) * (r - measured[i][0]);
      return r < 2 * CORE ? Math.abs(curve.energy(measured[0][0]) - work - curve.energy(r)) : 0;
    });
    expect(Math.max(...errors)).toBeLessThan(0.06);
  });

  test('random positions are minimised, and no pair is left in the core', () => {
    writeFileSync(
      join(folder, 'pair.table'),
      lammpsTable(
        exported((r) => 6 * (CORE / r) ** 3, 20),
        2000,
      ),
    );
    const commands = `create_atoms 1 random 150 7 NULL
      fix 1 all enforce2d
      compute r all pair/local dist
      compute least all reduce min c_r
      thermo_style custom step pe c_least
      minimize 0 1e-6 60 600
      print "closest $(c_least) of $(atoms)"`;
    const [, closest, atoms] = /^closest (\S+) of (\d+)/m.exec(runWithTable(folder, 60, commands)).map(Number);
    expect([closest > CORE, atoms]).toEqual([true, 150]);
  });
});

test('too few rows for a potential are refused, with a number that is enough', () => {
  const steps = exported((r) => [2, 3, 4, 5, 6, 7].reduce((u, at) => u + straight(at)(r), 0), 10);
  expect(() => lammpsTable(steps, 100)).toThrow(/--points 500/);
  expect(lammpsTable(steps, 500)).toMatch(/^N 500$/m);
});
