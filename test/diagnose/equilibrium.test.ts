import { expect, test } from 'vitest';
import { testEquilibrium } from '../../src/diagnose/equilibrium.js';
import { stretchFrames } from '../../src/frames/corrections/stretch.js';
import { framesOf, walks } from './samples.js';
import { IN_EQUILIBRIUM, video } from './videos.js';

test.each(Object.entries(IN_EQUILIBRIUM))('equilibrium is not rejected with %s', (_, options) => {
  expect(testEquilibrium(video({ frames: 50, ...options })).pValue).toBeGreaterThan(0.05);
});

test.each([
  ['swimmers', { swim: 0.6 }],
  ['swimmers in a periodic box', { swim: 0.6, periodic: true }],
  ['swimmers of unequal speeds', { swim: 0.2, unequal: 0.5, turning: 0.02 }],
  ['slow swimmers in fast video', { swim: 0.08, turning: 0.003, frames: 400, particles: 100 }],
])('%s are found', (_, options) => {
  const { pValue, evidence } = testEquilibrium(video(options));
  expect(pValue).toBeLessThan(1e-5);
  expect(evidence).toContain('swim');
});

test('a shear flow is found with its direction and its speed, in any unit', () => {
  const frames = video({ flow: (_, y) => [0.15 * Math.sin((2 * Math.PI * y) / 60), 0] });
  const { pValue, evidence } = testEquilibrium(frames);
  expect(pValue).toBeLessThan(1e-5);
  expect(evidence).toContain('along x that varies with y');
  expect(Number(/([\d.]+) a frame/.exec(evidence)[1]) / (0.15 / Math.SQRT2)).toBeCloseTo(1, 0.6);
  expect(Math.log(testEquilibrium(stretchFrames(frames, [1e-6, 1e-6])).pValue)).toBeCloseTo(Math.log(pValue), 3);
});

test('a vortex is found', () => {
  const { pValue, evidence } = testEquilibrium(video({ flow: (x, y) => [0.006 * (30 - y), 0.006 * (x - 30)] }));
  expect(pValue).toBeLessThan(1e-5);
  expect(evidence).toContain('steady flow');
});

test('persistence that inertia can explain is reported, and not held against the sample', () => {
  expect(testEquilibrium(video({ mass: 10, frames: 50 })).evidence).toContain('Inertia');
});

test('3D walks pass, and say what could have been seen', () => {
  const size = [20, 20, 8];
  const result = testEquilibrium(framesOf(walks({ size, particles: 100, frames: 40, step: 0.3 }), size));
  expect(result.pValue).toBeGreaterThan(0.05);
  expect(result.detects).toMatch(/correlation of 0\.\d+ .* flow of \d+%/);
});

test('a test that cannot be made says why', () => {
  const { tracks: _, ...untracked } = video({ frames: 5, step: 2 });
  const apart = framesOf(walks({ size: [9, 9], particles: 50, frames: 40 }), [9, 9], { periodic: true });
  expect(testEquilibrium(untracked)).toEqual({ pValue: null, note: expect.stringContaining('no tracks') });
  expect(testEquilibrium(apart)).toEqual({ pValue: null, note: expect.stringContaining('too far apart') });
  for (const options of [{ frames: 3 }, { particles: 1 }, { stuck: 1, frames: 9 }])
    expect(testEquilibrium(video(options))).toEqual({ pValue: null, note: expect.stringContaining('Too few') });
});

test('the same tracks get the same test in any format', () => {
  const frames = video({ swim: 0.2, unequal: 0.5, turning: 0.02 });
  for (const format of ['CSV', 'extended XYZ', 'LAMMPS dump', 'GSD'])
    expect(testEquilibrium({ ...frames, source: { format } })).toEqual(testEquilibrium(frames));
});
