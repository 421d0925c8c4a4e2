import { expect, test } from 'vitest';
import { FIT_OPTIONS } from '../../src/analyses/fit/options.js';
import { explained } from '../../src/analyses/sample/explanations.js';
import { InputError } from '../../src/base/errors.js';
import { resolveOptions } from '../../src/base/options.js';
import { causeWarnings } from '../../src/diagnose/causes.js';
import { doubtsAboutOrder } from '../../src/diagnose/charge.js';
import {
  anisotropyWarning,
  closePairsWarning,
  halvesWarning,
  nearContactWarning,
} from '../../src/diagnose/fit-warnings.js';
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { framesOf, walks } from './samples.js';

const gas = (size, extra) => framesOf(walks({ size, particles: 50, frames: 10 }), size, extra);
const [flat, solid] = [
  [20, 20],
  [20, 20, 20],
];

test('the halves of a run neither overlap nor reach beyond the selection', () => {
  const labels = Float64Array.of(10, 12, 14, 16);
  expect(halvesWarning(0, { labels }).message).toContain('--frame-range 10:12 and 14:16.');
});

test('a well near contact is blamed on overlap only in 2D images', () => {
  const about = (frames) => nearContactWarning({ frames, survey: { contact: 2 } }, 3, false)?.message;
  expect(about(gas(flat))).toMatch(/another species.*--overlap/);
  expect(about(gas(solid))).toMatch(/another species.*has a file\.$/);
  expect(about(gas(flat, { source: { format: 'LAMMPS dump' } }))).toBeUndefined();
});

test('options that were given are not advised', () => {
  const tests = [{ name: 'angular', outcome: 'failed' }];
  const about = (extra, aspectFitted) =>
    causeWarnings({ tests, frames: gas(solid, extra), corrections: [], aspectFitted })[0].message;
  expect(about({}, false)).toMatch(/--pixel-size.*add --fit-aspect/);
  expect(about({ pixelSize: [0.2, 0.2, 0.35] }, false)).not.toContain('--pixel-size');
  expect(about({}, true) + anisotropyWarning(0, { anisotropy: { value: 0.1 }, hyper: [{}] }, true).message).not.toMatch(
    /--pixel-size|add --fit-aspect/,
  );
});

const surveyWith = (g) => ({
  closePairs: { count: 40, distance: 2 },
  g: (inner, outer) => g((inner + outer) / 2),
  pairsBelow: (r) => 1000 * g(r) * r * r,
  distanceOf: () => 4,
  inefficiency: 1,
});

test('close pairs that fill the core evenly are not called harmless', () => {
  const survey = surveyWith((r) => (r < 2 ? 1 - 0.96 ** 2 : 1));
  expect(closePairsWarning({ frames: gas(flat), survey }, 2.4).message).toMatch(/as if 4% .* false.*locate again/);
});

test('close pairs are counted by the frame, and come with a value for --min-distance', () => {
  const survey = { ...surveyWith((r) => (r < 2 ? 0 : 1)), distanceOf: () => 1.52 };
  expect(closePairsWarning({ frames: gas(flat), survey }, 2.4).message).toMatch(
    /4 a frame.*need not do anything.*--min-distance 1.5 /,
  );
});

test('swapped diameters are noticed, and a refusal of --diameters shows diameters', () => {
  const doubts = (green, red) =>
    doubtsAboutOrder(
      [
        { name: 'green', diameter: green, closest: 1.65 },
        { name: 'red', diameter: red, closest: 2.27 },
      ],
      { lengthUnit: 'um' },
    );
  expect(doubts(2, 1.5)).toEqual([expect.stringMatching(/"green" begin at 1.65.*swap/)]);
  expect([...doubts(1.5, 2), ...doubts(2, 2)]).toEqual([]);
  expect(() => resolveOptions(FIT_OPTIONS, { diameters: '1.5,2' })).toThrow('A=1um,B=1.5um;');
});

test('a window that left positions out is named where data are too few', async () => {
  const frames = framesFromArrays(walks({ size: flat, particles: 50, frames: 10 }), { window: [0, 9, 0, 9] });
  const refuse = () => Promise.reject(new InputError('Record more frames.', { code: 'too-little-data' }));
  await expect(explained(frames, refuse)).rejects.toThrow('widen --window');
  await expect(explained(gas(flat), refuse)).rejects.toThrow(/frames\.$/);
});
