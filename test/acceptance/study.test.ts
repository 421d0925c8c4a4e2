/** A whole study: a series as the guide runs it, rival models, the loop back to g(r), and an inversion. */
import { execFileSync, execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compare, fit, invert, planExperiment, screenedCoulomb, simulate } from '../../dist/src/index.js';
import { pull } from '../support/metropolis.js';
import { COMMAND, hasProgram, pairfit, ROOT, scratchFolder } from '../support/places.js';
import { chain } from '../support/replicas.js';
import { CHARGED } from '../support/stacks.js';

const folder = scratchFolder();
const textOf = (name) => readFileSync(join(folder, name), 'utf8');
const run = (line) => pairfit(line.split(' '), { cwd: folder });
const COULOMB = '--pixel-size 0.212 --model screened-coulomb --diameter 1.58';

describe("the guide's series", () => {
  beforeAll(() => {
    const [, section] = /## A series(.*?)\n## /s.exec(readFileSync(join(ROOT, 'docs/guide.md'), 'utf8'));
    writeFileSync(join(folder, 'study.csv'), /```csv\n(.*?)```/s.exec(section)[1]);
    const lines = [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join('');
    execSync(`set -e\npairfit() { "${process.execPath}" "${COMMAND}" "$@"; }\n${lines}`, {
      cwd: folder,
      stdio: 'pipe',
    });
  });

  test('gives one charge, three screening lengths, a table and figures', () => {
    const { parameters, samples, potential, verdict } = JSON.parse(textOf('series/result.json'));
    expect([Object.keys(parameters), verdict.status]).toEqual([['charge'], 'consistent']);
    expect(pull(parameters.charge, 4123)).toBeLessThan(3);
    for (const [k, truth] of [0.15, 0.208, 0.3].entries()) {
      expect(pull(samples[k].parameters.screeningLength, truth)).toBeLessThan(3);
      expect(samples[k].alone.parameters.charge.error).toBeGreaterThan(parameters.charge.error);
    }
    expect(potential).toEqual(samples[0].potential);
    expect(textOf('series/samples.csv').trim().split('\n')).toHaveLength(4);
    expect(textOf('series/series-screeningLength.svg')).toContain('salt (µM)');
  });

  test('keeps the others when one file is bad, and never replaces a file that the table names', () => {
    const { stdout, stderr } = run(
      `fit high.csv absent.csv low.csv --samples --separate screeningLength ${COULOMB} --json`,
    );
    expect([JSON.parse(stdout).samples.length, stderr]).toEqual([2, expect.stringContaining('sample-left-out')]);
    writeFileSync(join(folder, 'own.csv'), 'file\nseries/samples.csv\nlow.csv\n');
    expect(run('fit own.csv --samples --out series').stderr).toContain('would replace the input');
  });

  test('refuses a diameter for only some samples', () => {
    writeFileSync(join(folder, 'some.csv'), 'file,diameter\nhigh.csv,1.58\nlow.csv,\n');
    expect(run('fit some.csv --samples --pixel-size 0.212 --model screened-coulomb').stderr).toContain(
      'for every sample',
    );
  });

  test('gives the lone curve where sharing is rejected, and exports all its parameters', () => {
    run(`fit study.csv --samples --separate charge ${COULOMB} --out rejected`);
    const { potential, samples, verdict } = JSON.parse(textOf('rejected/result.json'));
    expect([verdict.status, potential]).toEqual(['inconsistent', samples[0].alone.potential]);
    run('export rejected --output rejected.table');
    expect(textOf('rejected.table')).toMatch(/screeningLength = 0\.1[45].*charge = /);
  });

  test('a spline starts at the closest pair, however short --min-distance is', () => {
    const { potential } = JSON.parse(run('fit middle.csv --pixel-size 0.212 --min-distance 0.5 --json').stdout);
    const { energy } = screenedCoulomb({ screeningLength: 0.208, charge: 4123, diameter: 1.58 });
    expect(
      Math.max(
        ...potential.r.map((r, k) => Math.abs(potential.u[k] - energy(r)) / Math.hypot(potential.error[k], 0.003)),
      ),
    ).toBeLessThan(4);
  });

  test("validate reads a fit's file with the fit's columns", () => {
    writeFileSync(
      join(folder, 'named.csv'),
      textOf('middle.csv').replace(/^(?!#).*/m, (line) => line.replace(/\bx\b/, 'a').replace(/\by\b/, 'b')),
    );
    run(`fit named.csv --columns x=a,y=b ${COULOMB} --out named`);
    const { stdout, stderr } = run('validate named.csv --potential named --json');
    expect([JSON.parse(stdout).verdict.status, stderr]).toEqual([
      'consistent',
      expect.stringMatching(/saved fit: .*--columns/),
    ]);
  });

  test('headlines no blend where the samples differ', () => {
    expect(run(`fit high.csv low.csv --samples ${COULOMB}`).stdout).not.toMatch(/^κ⁻¹/m);
    const { stdout } = run(`fit high.csv low.csv --samples --separate charge ${COULOMB}`);
    expect(stdout).toMatch(/REJECTED/);
    expect(stdout).not.toMatch(/^Shared/m);
  });

  test('closes the loop with a figure', () => {
    run(`fit low.csv ${COULOMB} --out one`);
    expect(run('validate low.csv --potential one --out loop').stdout).toMatch(/Verdict +consistent/);
    expect(textOf('loop/g-simulated.svg')).toMatch(/simulated.*measured/s);
    expect(textOf('loop/g-difference.svg')).toContain('difference in g(r)');
  });
});

test('the true model ranks first, and a well has a significance or a limit', async () => {
  const { ranking, fits } = await compare(await simulate({ frames: 150 }), {
    models: 'spline,polynomial,screened-coulomb',
  });
  expect(ranking[0]).toMatchObject({ model: 'screened-coulomb', criterion: 0 });
  expect(ranking.find(({ model }) => model === 'spline').tied).toBe(true);
  expect(fits[0].attraction.pValue).toBeGreaterThan(0.01);
  expect(fits[0].attraction.limit).toBeLessThan(0.1);
  const { attraction, well } = await fit(await simulate({ preset: 'attractive', frames: 150 }));
  expect(attraction.pValue).toBeLessThan(1e-6);
  expect(attraction.limit).toBeGreaterThan(well.depth.value);
});

test('a plan asks for four times the frames at half the error, and for fewer when denser', async () => {
  const [own, , dense] = (await planExperiment({ precision: '1.5%' })).forecasts;
  // 100 frames scatter by 3.0%.
  expect(Math.abs(Math.log(own.framesNeeded.screeningLength / 400))).toBeLessThan(0.45);
  expect(dense.framesNeeded.screeningLength).toBeLessThan(own.framesNeeded.screeningLength / 2);
});

function rmsError({ r, u }, energy) {
  const misses = r.flatMap((at, k) => (energy(at) < 3 ? [u[k] - energy(at)] : []));
  return Math.hypot(...misses) / Math.sqrt(misses.length);
}

test('a plan for a model that does not fit says so', async () => {
  const { warnings } = await planExperiment({ preset: 'repulsive', model: 'dipolar' });
  expect(warnings.map(({ code }) => code)).toContain('inconsistent');
});

test.skipIf(!hasProgram('lmp'))("LAMMPS's g(r) of a Lennard-Jones liquid gives its u(r)", () => {
  const script = `units lj; dimension 2; lattice sq 0.4; region box block 0 40 0 40 -0.1 0.1; create_box 1 box; create_atoms 1 box
    mass 1 1; pair_style lj/cut 2.5; pair_coeff 1 1 1 1; velocity all create 1 1; timestep 0.004; comm_modify cutoff 7
    fix 1 all nve; fix 2 all langevin 1 1 1 7; fix 3 all enforce2d; run 3000; reset_timestep 0
    compute g all rdf 240 cutoff 6; fix 4 all ave/time 100 200 20000 c_g[*] file lj.rdf mode vector; run 20000`;
  execFileSync('lmp', ['-log', 'none', '-screen', 'none'], {
    cwd: folder,
    input: `${script.replaceAll('; ', '\n')}\n`,
  });
  const rows = textOf('lj.rdf').trim().split('\n').slice(-240);
  writeFileSync(join(folder, 'lj.csv'), ['r,g', ...rows.map((row) => row.split(' ').slice(1, 3))].join('\n'));
  const { potential, verdict } = JSON.parse(run('invert lj.csv --density 0.4 --dimension 2 --json').stdout);
  const plain = (r) => 4 * (r ** -12 - r ** -6);
  expect(rmsError(potential, (r) => (r < 2.5 ? plain(r) - plain(2.5) : 0))).toBeLessThan(0.05);
  expect(verdict.reasons[0]).toMatch(/No assumption could be tested/);
});

test('so does that of a screened-Coulomb fluid in 3D, with its errors', async () => {
  const [particles, density, frames, width] = [800, 0.06, 250, 0.05];
  const next = chain({ ...CHARGED, dimension: 3, density, particles, sweeps: 3 });
  const counts = new Array(180).fill(0);
  for (let frame = 0; frame < frames; frame++) {
    const { points, side } = next();
    for (let i = 0; i < particles; i++) {
      for (let j = 0; j < i; j++) {
        let square = 0;
        for (let axis = 0; axis < 3; axis++)
          square += (side / 2 - Math.abs(side / 2 - Math.abs(points[i][axis] - points[j][axis]))) ** 2;
        const bin = Math.floor(Math.sqrt(square) / width);
        if (bin < counts.length) counts[bin]++;
      }
    }
  }
  const ideal = counts.map(
    (_, k) => (frames * (particles - 1) * density * 2 * Math.PI * width ** 3 * ((k + 1) ** 3 - k ** 3)) / 3,
  );
  const table = {
    r: counts.map((_, k) => (k + 0.5) * width),
    g: counts.map((count, k) => count / ideal[k]),
    error: counts.map((count, k) => Math.sqrt(count) / ideal[k]),
  };
  const { potential } = await invert(table, { density, dimension: 3 });
  const rms = rmsError(potential, CHARGED.energy);
  expect(rms).toBeLessThan(Math.min(0.05, 3 * potential.error[120]));
});
