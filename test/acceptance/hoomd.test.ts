/** The manual's lines, run in HOOMD-blue. `HOOMD_PYTHON` names a Python that has it, such as conda-forge's. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportPotential } from '../../src/present/export.js';
import { energy, madeUpResult } from '../support/made-up-result.js';
import { mixture } from '../support/made-up-terms.js';
import { ROOT, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const python = (text) =>
  spawnSync(process.env.HOOMD_PYTHON ?? 'python3', ['-c', text], { cwd: folder, encoding: 'utf8' });
const [, LINES] = /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/simulation.md'), 'utf8'));

/** The energy of two particles at a distance, of which the first is an A. */
function energyInHoomd(result, types, second, r) {
  writeFileSync(join(folder, 'pair.json'), exportPotential(result, { to: 'hoomd' }));
  const { stdout, stderr } = python(`import json, hoomd
${LINES}
snapshot = hoomd.Snapshot()
snapshot.configuration.box = [30, 30, 30, 0, 0, 0]
snapshot.particles.N = 2
snapshot.particles.types = ${JSON.stringify(types)}
snapshot.particles.typeid[1] = ${types.indexOf(second)}
snapshot.particles.position[1] = [${r}, 0, 0]
simulation = hoomd.Simulation(hoomd.device.CPU(), seed=1)
simulation.create_state_from_snapshot(snapshot)
simulation.operations.integrator = hoomd.md.Integrator(dt=0.001, forces=[pair])
simulation.run(0)
print(pair.energy)`);
  expect(stdout, stderr).not.toBe('');
  return Number(stdout);
}

test.skipIf(python('import hoomd').status !== 0)('each pair has its own energy, at its own cutoff', () => {
  const single = madeUpResult();
  const { r, u, error, force } = single.potential;
  const wider = { r: r.map((each) => 1.5 * each), u, error, force: force.map((each) => each / 1.5) };
  const {
    types,
    pairs: [alike, unlike],
  } = mixture();
  const mixed = madeUpResult({
    types,
    pairs: [alike, { ...unlike, potential: wider }, { ...alike, types: ['B', 'B'] }],
  });
  expect(energyInHoomd(single, ['A'], 'A', 1.7)).toBeCloseTo(energy(1.7), 3);
  expect(energyInHoomd(mixed, ['A', 'B'], 'A', 1.7)).toBeCloseTo(energy(1.7), 3);
  expect(energyInHoomd(mixed, ['A', 'B'], 'B', 1.5 * 1.7)).toBeCloseTo(energy(1.7), 3);
});
