// The simulator against LAMMPS on one core, with the same particles, potential and cutoff.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveSimulation } from '../../dist/src/analyses/simulate/options.js';
import { planSimulation } from '../../dist/src/analyses/simulate/plan.js';
import { simulate } from '../../dist/src/analyses/simulate/simulate.js';
import { createRandom } from '../../dist/src/base/random.js';
import { Dynamics } from '../../dist/src/simulate/dynamics.js';

const PARTICLES = 4000;
const STEPS = 3000;
const DENSITIES = { dilute: 0.08 / 1.58 ** 2, dense: 0.25 / 1.58 ** 2 };
/** LAMMPS is credited with the best of these skins, in µm. */
const SKINS = [0.5, 1, 2];

/**
 * Particle-steps per second of CPU in the stepping loop alone, from one equilibrated start. Returns
 * `{ dilute, dense }`, each `{ pairfit, lammps, ratio }`, with null for the last two if LAMMPS is not installed.
 */
export async function benchmarkSimulator() {
  const figures = {};
  for (const [name, density] of Object.entries(DENSITIES)) {
    const options = { preset: 'repulsive', density, particles: PARTICLES, frames: 1 };
    const plan = planSimulation(await resolveSimulation(options));
    const { coordinates } = await simulate(options);
    const dynamics = new Dynamics(
      { size: plan.size, coordinates },
      plan.potential,
      plan.step,
      plan.scales,
      createRandom(1),
    );
    const before = process.cpuUsage();
    dynamics.advance(STEPS);
    const { user, system } = process.cpuUsage(before);
    const pairfit = (PARTICLES * STEPS) / ((user + system) / 1e6);
    const lammps = Math.max(...SKINS.map((skin) => lammpsRate(plan, coordinates, skin))) || null;
    figures[name] = { pairfit, lammps, ratio: lammps && pairfit / lammps };
  }
  return figures;
}

/** Langevin dynamics with unit mass and kT, at a step of a tenth of a collision's duration. 0 without LAMMPS. */
function lammpsRate({ size, potential }, coordinates, skin) {
  const kappa = 1 / 0.2084;
  const atoms = Array.from(
    { length: PARTICLES },
    (_, i) => `${i + 1} 1 ${coordinates[2 * i]} ${coordinates[2 * i + 1]} 0`,
  );
  const data = `start\n\n${PARTICLES} atoms\n1 atom types\n0 ${size[0]} xlo xhi\n0 ${size[1]} ylo yhi\n-0.5 0.5 zlo zhi\n\nAtoms\n\n`;
  const script = `units lj
    dimension 2
    read_data start.data
    mass 1 1
    pair_style yukawa ${kappa} ${potential.cutoff}
    pair_coeff 1 1 ${potential.energy(2.5) * 2.5 * Math.exp(kappa * 2.5)}
    neighbor ${skin} bin
    neigh_modify every 1 delay 0 check yes
    velocity all create 1 1
    fix move all nve
    fix bath all langevin 1 1 1 1
    fix flat all enforce2d
    timestep 0.02
    run ${STEPS}\n`;
  const folder = mkdtempSync(join(tmpdir(), 'pairfit-'));
  try {
    writeFileSync(join(folder, 'start.data'), `${data}${atoms.join('\n')}\n`);
    writeFileSync(join(folder, 'in'), script);
    const env = { ...process.env, OMP_NUM_THREADS: '1' };
    const { error, stdout, stderr } = spawnSync('lmp', ['-in', 'in', '-log', 'none'], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    if (error?.code === 'ENOENT') return 0;
    const [, seconds, percent] = /Loop time of (\S+)[\s\S]*?([\d.]+)% CPU use/.exec(stdout) ?? [];
    if (!seconds) throw new Error(`LAMMPS failed:\n${stdout}${stderr}`);
    return (PARTICLES * STEPS) / ((seconds * percent) / 100);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
