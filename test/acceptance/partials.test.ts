import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasProgram, pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();

/** A Lennard-Jones mixture, with `compute rdf` averaged over the very frames that are dumped. */
const SCRIPT = `
units lj
lattice sc 0.4
region box block 0 9 0 9 0 9
create_box 2 box
create_atoms 1 box
set type 1 type/fraction 2 0.3 7
mass * 1
pair_style lj/cut 3.2
pair_coeff 1 1 1.0 1.0
pair_coeff 1 2 1.5 0.8
pair_coeff 2 2 0.5 1.2
velocity all create 2 11
fix heat all nvt temp 2 2 0.5
run 500
reset_timestep 0
compute pairs all rdf 60 1 1 1 2 2 2 cutoff 3
fix mean all ave/time 50 20 1000 c_pairs[*] mode vector file rdf.txt
dump positions all custom 50 mixture.lammpstrj id type x y z
dump_modify positions delay 1 format float %.10g
run 1000
`;

test.skipIf(!hasProgram('lmp'))("the partial g_ab(r) are those of LAMMPS's compute rdf", () => {
  writeFileSync(join(folder, 'in.lmp'), SCRIPT);
  expect(spawnSync('lmp', ['-in', 'in.lmp', '-log', 'none'], { cwd: folder }).status).toBe(0);
  const rows = readFileSync(join(folder, 'rdf.txt'), 'utf8')
    .trim()
    .split('\n')
    .slice(-60)
    .map((line) => line.split(' ').map(Number));
  const out = join(folder, 'out');
  const flags = ['--by-type', '--bin-width', 0.05, '--max-distance', 3, '--out', out, '--json'];
  const { partials, data } = JSON.parse(pairfit(['structure', join(folder, 'mixture.lammpstrj'), ...flags]).stdout);
  expect(data.frames).toBe(20);
  expect(partials.map(({ types }) => types.join(''))).toEqual(['11', '12', '22']);
  const worst = Math.max(
    ...partials.flatMap(({ g }, n) => g.map((value, bin) => Math.abs(value - rows[bin][2 + 2 * n]))),
  );
  console.log(`The partials differ from LAMMPS's by at most ${worst.toPrecision(2)}.`);
  expect(worst).toBeLessThan(1e-4);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('id="partials"');
  expect(readFileSync(join(out, 'partials.csv'), 'utf8')).toMatch(/^r,"g\(1-1\)","error\(1-1\)"/);
});

test('files with no types are colour channels', () => {
  const files = ['green', 'red'].map((name, k) => {
    const rows = Array.from({ length: 100 }, (_, n) => `0,${2 * (n % 10) + k},${2 * Math.floor(n / 10) + k}`);
    writeFileSync(join(folder, `${name}.csv`), `frame,x,y\n${rows.join('\n')}\n`);
    return join(folder, `${name}.csv`);
  });
  const { partials } = JSON.parse(pairfit(['structure', ...files, '--by-type', '--json']).stdout);
  expect(partials.map(({ types }) => types.join('-'))).toEqual(['green-green', 'green-red', 'red-red']);
});

test('check and validate read channels as the fit did', () => {
  const rows = pairfit(['simulate', '--frames', 60, '--output', '-']).stdout.trim().split('\n');
  const [header, ...body] = rows.filter((row) => !row.startsWith('#'));
  const files = ['a', 'b'].map((name, k) => {
    writeFileSync(join(folder, `${name}.csv`), [header, ...body.filter((_, n) => n % 2 === k)].join('\n'));
    return join(folder, `${name}.csv`);
  });
  const fitted = join(folder, 'by-type');
  pairfit(['fit', ...files, '--by-type', '--model', 'screened-coulomb', '--out', fitted]);
  for (const command of [['check'], ['validate', '--frames', 4]])
    expect(JSON.parse(pairfit([...command, ...files, '--potential', fitted, '--json']).stdout).pairs).toHaveLength(3);
});
