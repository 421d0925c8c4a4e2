import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { paperEnergy } from '../support/metropolis.js';
import { metropolis } from '../support/monte-carlo.js';
import { pairfit, scratchFolder } from '../support/places.js';

const cwd = scratchFolder();
const run = (line) => pairfit(line.split(' '), { cwd });
const read = (...path) => readFileSync(join(cwd, ...path), 'utf8');
const frames = metropolis({ energy: paperEnergy, cutoff: 6, side: 56, particles: 100, frames: 300 });
writeFileSync(
  join(cwd, 'a.csv'),
  `frame,x,y\n${frames.flatMap((frame, i) => frame.map((at) => `${i},${at}\n`)).join('')}`,
);

it('inverts g(r), checks that curve, and reads the check back', () => {
  const inverted = run('structure a.csv --pixel-size 1 --model screened-coulomb --out g');
  expect(inverted.stdout).toMatch(/HNC and PY agree[\s\S]*κ⁻¹ +2\d\d/);
  expect(read('g', 'structure.csv')).toMatch(/^r,g,error,meanForce,hnc,py\n[\d.]+,0,,,,\n/);
  expect(read('g', 'report.html')).toContain('id="inversions"');

  const checked = run(
    'check a.csv --pixel-size 1 --potential g/potential.csv --diameter 1.58 --scan 180nm,240nm --out c',
  );
  expect(checked.stdout).toMatch(/smoothed by a[\s\S]*Clausius[\s\S]*240 nm[\s\S]*taken to be exact/);
  for (const figure of [
    'single-frames',
    'course',
    'finite-size',
    'pressure',
    'sum-rule-integrand',
    'contributions',
    'scan',
  ]) {
    expect(read('c', 'report.html')).toContain(`id="${figure}"`);
  }
  const { conF } = JSON.parse(read('c', 'result.json')).temperatures;
  expect(Math.abs(conF - 1)).toBeLessThan(0.2);
  expect(JSON.parse(run('check a.csv --pixel-size 1 --potential c --json').stdout).temperatures.conF).toBeCloseTo(
    conF,
    1,
  );
  expect(run('check a.csv --potential c --out c').stderr).toMatch(/would replace the input/);
});

it.each([
  ['check a.csv', /No potential was given/],
  ['check a.csv --potential missing.csv', /missing\.csv/],
])('%s exits with 2', (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
});
