import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/analyses/simulate/simulate.js';
import { readFrames } from '../../src/node/read-frames.js';
import { pairfit, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const flagsOf = (options) =>
  Object.entries(options).flatMap(([name, value]) => [`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`, value]);

test.each([
  ['box.csv', { particles: 100 }],
  ['view.csv.gz', { pixelSize: 0.212 }],
  ['box.xyz', { particles: 100 }],
  ['view.lammpstrj', { dimension: 3, density: 0.01, fieldOfView: '20,15,10' }],
])('%s, read as the command advises, holds the frames of the library', async (name, options) => {
  const path = join(folder, name);
  const { status, stdout, stderr } = pairfit(['simulate', '--frames', 3, '--output', path, ...flagsOf(options)]);
  expect([status, stdout]).toEqual([0, '']);
  const advised = (flag) => new RegExp(`${flag} (\\S+)`).exec(stderr)?.[1];
  const periodic = stderr.includes('--periodic') || undefined;
  const read = await readFrames([path], { window: advised('--window'), pixelSize: advised('--pixel-size'), periodic });
  const made = await simulate({ ...options, frames: 3 });
  expect([...read.offsets]).toEqual([...made.offsets]);
  expect(read.window.periodic).toEqual(made.window.periodic);
  made.window.size.forEach((side, axis) => {
    expect(read.window.size[axis]).toBeCloseTo(side, 5);
  });
  expect(Math.max(...read.coordinates.map((x, at) => Math.abs(x - made.coordinates[at])))).toBeLessThan(1e-4);
});

test('the advice corrects for the scan and for the missed particles', () => {
  const stack = { fieldOfView: '30,30,20', diameter: 1, density: 0.01, frames: 1, output: join(folder, 'stack.csv') };
  const { stderr } = pairfit(['simulate', ...flagsOf({ ...stack, scanSpeed: 50, diffusion: 0.5, missed: '4%' })]);
  expect(stderr).toContain('--missed 4% --scan-speed 50 --diffusion 0.5');
});

test('a table of r and u is simulated, to stdout in a pipe', () => {
  const table = join(folder, 'u.txt');
  const rows = Array.from({ length: 60 }, (_, i) => `${1 + i / 20} ${30 * Math.exp(-i / 5)}`);
  writeFileSync(table, rows.join('\n'));
  const { status, stdout } = pairfit([
    'simulate',
    '--potential',
    table,
    '--density',
    0.05,
    '--particles',
    50,
    '--frames',
    2,
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^frame,particle,x,y\n(\d+,\d+,[\d.]+,[\d.]+\n){100}$/);
});

test('--json describes the run', () => {
  const { stdout } = pairfit([
    'simulate',
    '--frames',
    1,
    '--frame-rate',
    30,
    '--json',
    '--output',
    join(folder, 'a.csv'),
  ]);
  expect(JSON.parse(stdout).simulation).toMatchObject({
    frameInterval: expect.closeTo(1 / 30, 9),
    parameters: { charge: 4123 },
  });
});

test('an unstable step gets exit 2 and no file', () => {
  const { status, stderr } = pairfit(['simulate', '--time-step', 1, '--output', join(folder, 'none.csv')]);
  expect([status, existsSync(join(folder, 'none.csv'))]).toEqual([2, false]);
  expect(stderr).toMatch(/^pairfit: --time-step 1 is unstable.*\n$/);
});

test('the output never replaces the potential', () => {
  const table = join(folder, 'u.csv');
  writeFileSync(table, 'r,u\n');
  expect(pairfit(['simulate', '--potential', table, '--output', table]).stderr).toMatch(/would replace the input/);
  expect(readFileSync(table, 'utf8')).toBe('r,u\n');
});

test('the advice for fitting names the model and the corrections, and quotes the file', () => {
  const camera = ['--noise', '30nm', '--stretch', 1.01];
  const { stderr } = pairfit(['simulate', '--frames', 1, ...camera, '--output', 'my run.csv'], { cwd: folder });
  expect(stderr).toMatch(/fit 'my run.csv' .* --model screened-coulomb --diameter 1.58 --noise 0.03 --fit-aspect\n$/);
});
