import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportPotential, fit } from '../../src/index.js';
import { energiesInLammps, runWithTable } from '../support/lammps-table.js';
import { metropolis, periodic } from '../support/metropolis.js';
import { hasProgram, hasSharedData, pairfit, SHARED_DATA, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const DATA = join(SHARED_DATA, 'simulated/attractive.csv');
const BIN = 0.1;
const BINS = 60;
const STRETCHES = 20;
const json = (args) => JSON.parse(pairfit([...args, '--json']).stdout);

describe.skipIf(!hasSharedData || !hasProgram('lmp'))('the spline fit of attractive.csv in LAMMPS', () => {
  let result = null;
  beforeAll(() => {
    result = json(['fit', DATA, '--out', folder]);
    pairfit(['export', folder, '--output', join(folder, 'pair.table')]);
  });

  test('has the same pair energy to 0.005 kT', () => {
    const { r, u } = result.potential;
    const rows = energiesInLammps(folder, [r[0], r.at(-2)], r.length - 1);
    const worst = Math.max(...rows.map(([, energy], i) => Math.abs(energy - u[i])));
    console.log(`The energies differ by at most ${worst.toPrecision(2)} kT.`);
    expect(worst).toBeLessThan(0.005);
  });

  test('gives the measured g(r) within its noise', () => {
    const count = 1600;
    const side = Math.sqrt(count / result.data.density);
    // LAMMPS measures its own g(r), over several times as many positions as the data hold.
    runWithTable(
      folder,
      side,
      `lattice sq ${result.data.density} origin 0.5 0.5 0
      create_atoms 1 box
      neighbor 1.5 bin
      comm_modify cutoff ${BIN * BINS + 2}
      velocity all create 1 2
      fix 1 all nve
      fix 2 all langevin 1 1 5 3
      fix 3 all enforce2d
      timestep 0.01
      run 10000
      compute g all rdf ${BINS} cutoff ${BIN * BINS}
      fix 4 all ave/time 100 100 10000 c_g[*] file g.txt mode vector
      run ${10000 * STRETCHES}`,
    );
    const rows = readFileSync(join(folder, 'g.txt'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    const byBin = Array.from({ length: BINS }, (_, i) =>
      rows.filter((row) => row.length === 4 && row[0] === i + 1).map((row) => row[2]),
    );
    expect(byBin[0]).toHaveLength(STRETCHES);
    const simulated = byBin.map((values) => mean(values));
    const ownError = byBin.map((values) => sampleStandardDeviation(values) / Math.sqrt(STRETCHES));
    const { g, error } = json(['structure', DATA, '--max-distance', BIN * BINS, '--bin-width', BIN]).structure;
    expect(g).toHaveLength(BINS);
    const deviations = g.flatMap((value, i) =>
      i * BIN < result.settings.minDistance ? [] : (simulated[i] - value) / Math.hypot(error[i], ownError[i]),
    );
    const chiSquared = deviations.reduce((sum, z) => sum + z * z, 0);
    console.log(`χ² = ${chiSquared.toFixed(1)} for ${deviations.length} bins.`);
    // The 99.9% point of χ² for 40 bins is 1.84 a bin.
    expect(chiSquared / deviations.length).toBeLessThan(1.84);
  });
});

test.skipIf(!hasProgram('lmp'))(
  'a fitted square well runs in LAMMPS, and keeps its core and its Boltzmann step',
  async () => {
    const energy = (r) => (r < 1 ? 1e6 * (2 - r) : r < 1.5 ? -1 : 0);
    const snapshots = metropolis({ energy, range: 1.6, side: 40, particles: 320, frames: 100, step: 20, sweeps: 5 });
    const own = scratchFolder();
    writeFileSync(join(own, 'pair.table'), exportPotential(await fit(periodic(snapshots, 40))));
    runWithTable(
      own,
      40,
      `lattice sq 0.2 origin 0.5 0.5 0
    create_atoms 1 box
    comm_modify cutoff 4
    velocity all create 1 2
    fix 1 all nve
    fix 2 all langevin 1 1 1 3
    fix 3 all enforce2d
    timestep 0.001
    run 20000
    reset_timestep 0
    compute g all rdf 40 cutoff 2
    fix 4 all ave/time 200 400 80000 c_g[*] file g.txt mode vector
    run 80000`,
    );
    const rows = readFileSync(join(own, 'g.txt'), 'utf8').trim().split('\n').slice(-40);
    const g = (r) => Number(rows[Math.floor(r / 0.05)].split(' ')[2]);
    expect(g(0.92)).toBe(0);
    expect(Math.abs(Math.log(g(1.42) / g(1.57)) - 1)).toBeLessThan(0.15);
  },
);
