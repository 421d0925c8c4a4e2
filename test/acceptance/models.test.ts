/** Each model against samples from LAMMPS or from Metropolis Monte Carlo, with energies that are written out here. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { check, fit, readFrames, validate, validateFit } from '../../dist/src/index.js';
import { codes, metropolis, open, periodic, pull } from '../support/metropolis.js';
import { hasProgram, pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

/** Each true value, with the largest relative error bar that would still make this a test. */
function expectRecovered({ verdict, parameters }, truth) {
  expect(verdict.status, verdict.reasons.join(' ')).toBe('consistent');
  for (const [name, [value, widest]] of Object.entries(truth)) {
    expect(pull(parameters[name], value), name).toBeLessThan(3.5);
    expect(parameters[name].error / Math.abs(value), name).toBeLessThan(widest);
  }
}

/** Langevin dynamics of 400 particles in a periodic square. */
function fromLammps(density, step, pair) {
  const input = `units lj
    dimension 2
    lattice sq ${density}
    region box block 0 20 0 20 -0.1 0.1
    create_box 1 box
    create_atoms 1 box
    mass 1 1
    ${pair}
    timestep ${step}
    fix 1 all nve
    fix 2 all langevin 1 1 1 4711
    fix 3 all enforce2d
    run 3000
    dump 1 all custom 300 run.lammpstrj id x y
    run 30000\n`;
  const run = spawnSync('lmp', ['-log', 'none'], { cwd: folder, input, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stdout + run.stderr);
  return readFrames(join(folder, 'run.lammpstrj'));
}

function inversePower(factor, exponent, from, to) {
  const r = Array.from({ length: 3000 }, (_, k) => from + ((to - from) * k) / 2999);
  const rows = r.map(
    (x, k) => `${k + 1} ${x} ${factor / x ** exponent} ${(exponent * factor) / x ** (exponent + 1)}\n`,
  );
  writeFileSync(join(folder, 'power.table'), `POWER\nN ${r.length}\n\n${rows.join('')}`);
  return 'pair_style table linear 20000\npair_coeff * * power.table POWER';
}

describe.skipIf(!hasProgram('lmp'))('from LAMMPS', () => {
  test('lennard-jones', async () => {
    const frames = await fromLammps(0.4, 0.004, 'pair_style lj/cut 5\npair_coeff * * 0.8 1.1');
    const result = await fit(frames, { model: 'lennard-jones' });
    expectRecovered(result, { depth: [0.8, 0.04], diameter: [1.1, 0.003] });
    expect(result.well.distance.value).toBeCloseTo(2 ** (1 / 6) * result.parameters.diameter.value, 3);
    const statusAt = async (depth) =>
      (await check(frames, { model: 'lennard-jones', parameters: { depth, diameter: 1.1 } })).verdict.status;
    expect([await statusAt(0.8), await statusAt(1)]).toEqual(['consistent', 'inconsistent']);
  });

  test('dipolar', async () => {
    const frames = await fromLammps(0.06, 0.02, inversePower(30, 3, 0.6, 25));
    const coupling = 30 * (Math.PI * 0.06) ** 1.5;
    expectRecovered(await fit(frames, { model: 'dipolar' }), { strength: [30, 0.02], coupling: [coupling, 0.02] });
  });

  test('power-law', async () => {
    const frames = await fromLammps(0.2, 0.008, inversePower(1.5 ** 8, 8, 0.7, 6));
    expectRecovered(await fit(frames, { model: 'power-law' }), { exponent: [8, 0.03], distance: [1.5, 0.01] });
  });
});

test('depletion, with the diameter of the hard core', async () => {
  const lens = (r) => 1 - (1.5 * r) / 1.2 + 0.5 * (r / 1.2) ** 3;
  const energy = (r) => (r < 1 ? 1e3 * (2 - r) : (-2 * lens(r)) / lens(1));
  const frames = periodic(metropolis({ energy, range: 1.2, side: 40, particles: 400, frames: 100, sweeps: 20 }), 40);
  const truth = { depth: [2, 0.03], range: [0.2, 0.04], diameter: [1, 0.002] };
  expectRecovered(await fit(frames, { model: 'depletion' }), truth);
  const { verdict } = await fit(frames, { model: 'depletion', diameter: 1.04 });
  expect(verdict).toMatchObject({ status: 'undetermined', reasons: [expect.stringMatching(/hard core is at 1/)] });
  await expect(fit(frames, { model: 'van-der-waals', diameter: 1.1 })).rejects.toThrow(/infinite/);
});

test('DLVO, with a secondary minimum', async () => {
  const coulomb = (r) => (3000 ** 2 * 0.714e-3 * Math.exp((1 - r) / 0.03)) / (1 + 0.5 / 0.03) ** 2 / r;
  const hamaker = (r) => (-8 / 6) * (0.5 / (r * r - 1) + 0.5 / (r * r) + Math.log(1 - 1 / (r * r)));
  const energy = (r) => (r < 1.03 ? 1e3 * (2 - r) : 4 * coulomb(r) + hamaker(r));
  const snapshots = metropolis({ energy, range: 3, side: 40, particles: 400, frames: 500, sweeps: 3, step: 2 });
  const result = await fit(periodic(snapshots, 40), { model: 'screened-coulomb+van-der-waals', diameter: 1 });
  expectRecovered(result, { screeningLength: [0.03, 0.05], charge: [6000, 0.1], hamakerConstant: [8, 0.15] });
});

describe('a formula', () => {
  const formula = 'A*exp(-(r/w)^2)';
  let snapshots = [];
  beforeAll(() => {
    const energy = (r) => 2 * Math.exp(-r * r);
    snapshots = metropolis({ energy, range: 3.5, side: 28, particles: 400, frames: 80 });
    const rows = snapshots.flatMap((points, frame) => points.map((point) => `${frame},${point}\n`));
    writeFileSync(join(folder, 'soft.csv'), `frame,x,y\n${rows.join('')}`);
  });

  test.each([1e-7, 1e4])('needs no start in a unit of %d', async (unit) => {
    const frames = open(snapshots, (point) => point.map((x) => x * unit));
    expectRecovered(await fit(frames, { formula }), { A: [2, 0.03], w: [unit, 0.02] });
  });

  test('is repeated by its settings, and simulated from its result', async () => {
    const frames = periodic(snapshots, 28);
    const result = await fit(frames, { formula: 'A*exp(-(r/w)^n)', fix: { n: 2 }, bounds: { A: { min: 0 } } });
    expect(result.parameters.n).toEqual({ value: 2, error: 0 });
    const again = await fit(frames, JSON.parse(JSON.stringify(result.settings)));
    expect(pull(again.parameters.A, result.parameters.A.value)).toBeLessThan(0.5);
    const { simulation, verdict } = await validateFit(frames, { potential: result, frames: 40 });
    expect([simulation.formula, verdict.status]).toEqual(['A*exp(-(r/w)^n)', 'consistent']);
  });

  test.each([
    [{ formula: `B*${formula}` }, /cannot separate B and A:/],
    [{ formula: `${formula}+C` }, /say nothing about C/],
  ])('with %j is not trusted', async (options, reason) => {
    const { verdict } = await fit(periodic(snapshots, 28), options);
    expect(verdict).toMatchObject({ status: 'undetermined', reasons: [expect.stringMatching(reason)] });
  });

  test('that presses lightly on a bound is undetermined, and not inconsistent', async () => {
    const frames = periodic(snapshots, 28);
    const { value, error } = (await fit(frames, { formula })).parameters.A;
    const { verdict } = await fit(frames, { formula, bounds: { A: { max: value - 1.5 * error } } });
    expect(verdict).toMatchObject({ status: 'undetermined', reasons: [expect.stringMatching(/bound of A/)] });
  });

  test('is ranked among other models by the command', () => {
    const args = ['fit', 'soft.csv', '--compare', 'dipolar,spline,formula', '--formula', formula, '--out', 'ranked'];
    const { stdout, stderr } = pairfit(args, { cwd: folder });
    expect(stdout, stderr).toMatch(/1\. formula: consistent.*2\. spline: consistent.*3\. dipolar: inconsistent/s);
    expect(readFileSync(join(folder, 'ranked/report.html'), 'utf8')).toContain(formula);
  });

  test('a file after a bare --compare is a file', () => {
    const { fits } = JSON.parse(pairfit(['fit', '--compare', 'soft.csv', '--json'], { cwd: folder }).stdout);
    expect(fits.map(({ model }) => model)).toEqual(['spline', 'screened-coulomb', 'polynomial']);
  });

  test('is the truth of validate, on several threads', async () => {
    const sample = { density: 0.5, particles: 300, frames: 30, replicas: 2, threads: 2 };
    const result = await validate({ formula, parameters: { A: 2, w: 1 }, ...sample });
    expect(result.models.map(({ model }) => model)).toEqual(['formula', 'spline']);
    expect(Math.abs(result.models[0].parameters.w.bias.value)).toBeLessThan(0.05);
  });
});

test('validate fits depletion outside the ramp that stands for its hard core', async () => {
  const sample = { density: 0.25, particles: 200, frames: 30, replicas: 2 };
  const result = await validate({ model: 'depletion', parameters: 'depth=2,range=0.3,diameter=1', ...sample });
  expect(codes(result)).toEqual(['hard-core-softened']);
  expect(Object.keys(result.models[0].parameters)).toEqual(['depth', 'range']);
  expect(Math.abs(result.models[0].parameters.depth.bias.value)).toBeLessThan(0.1);
});
