import { describe, expect, test } from 'vitest';
import { check, exportPotential, fit } from '../../src/index.js';
import { describeFit } from '../../src/present/fit-summary.js';
import { accuracy, codes, metropolis, open, periodic, pull } from '../support/metropolis.js';

const hard = (tail) => (r) => (r < 1 ? 1e6 * (2 - r) : tail(r));

describe('a square well', async () => {
  const well = (r) => (r < 1.5 ? -1 : 0);
  const frames = periodic(
    metropolis({ energy: hard(well), range: 1.6, side: 40, particles: 320, frames: 80, step: 20, sweeps: 5 }),
    40,
  );
  const result = await fit(frames);

  test('is found with its core, its rim and its depth', () => {
    expect(result.verdict.status).toBe('consistent');
    expect(pull(result.hardCore.diameter, 1)).toBeLessThan(3.5);
    expect(result.jumps).toHaveLength(1);
    expect(pull(result.jumps[0].distance, 1.5)).toBeLessThan(3.5);
    expect(pull(result.jumps[0].height, -1)).toBeLessThan(3.5);
    expect(accuracy(result, well, 1.02, 1.48).rms).toBeLessThan(0.05);
    expect(describeFit(result)).toMatch(/Hard core.*\n.*Jump +u rises by[\s\S]*undefined/);
  });

  test('passes its own check, and is exported with finite forces', async () => {
    expect((await check(frames, { potential: result })).verdict.status).toBe('consistent');
    const rows = exportPotential(result, { to: 'csv' })
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').map(Number));
    const near = rows.filter(([r]) => r > 1.4 && r < 1.6);
    const work = near.reduce((sum, row) => sum + row[3], 0) * (rows[1][0] - rows[0][0]);
    expect(work).toBeCloseTo(near[0][1] - near.at(-1)[1], 1);
  });

  test('is beyond any smooth model', async () => {
    expect((await fit(frames, { model: 'polynomial' })).verdict.status).toBe('inconsistent');
  });
});

test('hard discs are an answer, with the pressure of the Henderson equation', async () => {
  const frames = periodic(
    metropolis({ energy: hard(() => 0), range: 1.1, side: 30, particles: 400, frames: 80, step: 1, sweeps: 10 }),
    30,
  );
  const { verdict, hardCore, potential, pressure, upperLimit, temperatures } = await fit(frames);
  expect([verdict.status, upperLimit]).toEqual(['consistent', undefined]);
  expect(Math.abs(hardCore.diameter.value - 1)).toBeLessThan(0.002);
  expect(accuracy({ potential }, () => 0, 1.01, 2).rms).toBeLessThan(0.03);
  expect(potential.error[0]).toBeGreaterThan(0.002);
  const packing = (Math.PI * 400) / 3600;
  const henderson = (1 + packing ** 2 / 8) / (1 - packing) ** 2;
  expect(pull({ value: pressure.compressibilityFactor, error: pressure.error }, henderson)).toBeLessThan(3.5);
  expect(temperatures.caveat).toMatch(/undefined at the hard core/);
});

test('a well behind a barrier is a well, and not dimers', async () => {
  const energy = (r) => 28 * (r ** -24 - r ** -12) + (8 * Math.exp(-(r - 1) / 0.5)) / r;
  const result = await fit(
    periodic(metropolis({ energy, range: 4, side: 60, particles: 300, frames: 150, step: 30, sweeps: 6 }), 60),
  );
  expect(codes(result)).toEqual(['bound-pairs']);
  expect(accuracy(result, energy, 1.04, 3).covered).toBeGreaterThan(0.8);
  expect(result.verdict.status).toBe('consistent');
});

test.each([100, 300])('one picture of %i particles gives a coarse u(r) with an honest band', async (particles) => {
  const energy = (r) => (4 * Math.exp(-(r - 1) / 0.5)) / r;
  const pictures = metropolis({ energy, range: 4, side: Math.sqrt(particles / 0.2), particles, frames: 8, sweeps: 10 });
  const covered = [];
  for (const picture of pictures) {
    const result = await fit(open([picture]));
    expect(result.upperLimit).toBeUndefined();
    covered.push(accuracy(result, energy, 1.5, 3).covered);
  }
  expect(covered.reduce((a, b) => a + b) / covered.length).toBeGreaterThan(0.8);
});
