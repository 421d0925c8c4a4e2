import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/base/random.js';
import { noiseLevel } from '../../src/diagnose/noise-level.js';
import { sampleWarnings } from '../../src/diagnose/sample-warnings.js';
import { findStuck } from '../../src/diagnose/stuck-particles.js';
import { motionOf } from '../../src/tracks/motion.js';
import { crystal, disguised, framesOf, walks } from './samples.js';

const size = [100, 80];
const gas = walks({ size, particles: 300, frames: 60 });
const warningsOf = (frames, given) => {
  const motion = motionOf(frames);
  return [
    sampleWarnings(frames),
    noiseLevel(frames, { given, motion: motion.steps ? motion : undefined }) ?? [],
  ].flat();
};
const codesOf = (frames) => warningsOf(frames).map(({ code }) => code);

function only(code, frames, noise) {
  const warnings = warningsOf(frames, noise);
  expect(warnings.map((warning) => warning.code)).toEqual([code]);
  return warnings[0].message;
}

/** Keeps each point with a probability that depends on its place. */
function thinned(points, probability) {
  const { uniform } = createRandom(3);
  return points.map((frame) => frame.filter((point) => uniform() < probability(point)));
}

test('random walks raise no warning, however few, short or slow', () => {
  const settings = fc.record({
    size: fc.constantFrom([100, 80], [400, 20], [30, 30, 30]),
    particles: fc.constantFrom(2, 20, 200),
    frames: fc.constantFrom(1, 2, 5, 30, 100),
    step: fc.constantFrom(0.01, 0.1, 1, 1e4),
    missed: fc.constantFrom(0, 0.2),
    seed: fc.nat(),
  });
  const property = fc.property(settings, fc.constantFrom('um', 'px'), (sample, lengthUnit) => {
    const points = walks(sample);
    fc.pre(points.flat().length > 0);
    expect(warningsOf(framesOf(points, sample.size, { lengthUnit }))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
});

describe('density-gradient', () => {
  const sloping = thinned(gas, ([x]) => 1 - x / 250);

  test('gives the density along the axis that has the gradient', () => {
    const message = only('density-gradient', framesOf(sloping, size));
    expect(message).not.toContain('along y');
    const shares = message.match(/\d+(?=%)/g).map(Number);
    for (const [k, expected] of [120, 110, 100, 90, 80].entries())
      expect(Math.abs(shares[k] - expected)).toBeLessThan(6);
  });

  test('does not depend on the unit, the origin, the order of rows or the names of the axes', () => {
    const message = only('density-gradient', framesOf(sloping, size));
    expect(only('density-gradient', disguised(sloping, size, 1e3, -7e4))).toBe(message.replace('along x', 'along y'));
  });

  test('finds sedimentation in 3D, and a wave in a periodic box', () => {
    const bulk = walks({ size: [30, 30, 30], particles: 300, frames: 30 });
    const settled = thinned(bulk, ([, , z]) => Math.exp(-z / 40));
    expect(only('density-gradient', framesOf(settled, [30, 30, 30]))).toContain('along z');
    const wavy = thinned(gas, ([, y]) => 0.8 + 0.2 * Math.sin((2 * Math.PI * y) / 80));
    expect(only('density-gradient', framesOf(wavy, size, { periodic: true }))).toContain('along y');
  });

  test('ignores a slope that is certain but slight', () => {
    const points = thinned(walks({ size, particles: 100_000, frames: 1 }), ([x]) => 1 - x / 1200);
    expect(codesOf(framesOf(points, size))).toEqual([]);
  });

  test('ignores the lumps of one frame, however often it is repeated', () => {
    for (const frame of gas.slice(0, 20)) expect(codesOf(framesOf(new Array(50).fill(frame), size))).toEqual([]);
  });

  test('notices a round field of view, in a video too', () => {
    const round = ([x, y]) => +(Math.hypot(x / 50 - 1, y / 40 - 1) < 1);
    expect(only('density-gradient', framesOf(thinned(gas, round), size))).toMatch(/% of it stays empty/);
    const video = walks({ size, particles: 800, frames: 60, step: 0.1 });
    expect(codesOf(framesOf(thinned(video, round), size))).toEqual(['density-gradient']);
  });

  test.each([
    ['a narrow margin', ([x]) => +(x < 98), /within 1\.\d+ µm of the edge at high x there are almost none/],
    ['a wide margin', ([, y]) => +(y > 30), /at least 38% of it stays empty.*y = (29|30)[.\d]* µm to 80 µm/],
    ['a soft wall', ([x]) => Math.exp(-5 * Math.exp(-x / 1.5)), /edge at low x/],
    ['a bubble', ([x, y]) => +(Math.hypot(x - 35, y - 45) > 16), /stays empty/],
  ])('notices %s', (_, probability, words) => {
    expect(only('density-gradient', framesOf(thinned(gas, probability), size))).toMatch(words);
  });

  test.each([0.01, 0.1, 0.3])('ignores the rows of a crystal that rattles by %f', (rattle) => {
    const { points, size } = crystal({ columns: 40, rows: 40, a: 3, rattle, frames: 12 });
    expect(codesOf(framesOf(points, size))).toEqual([]);
    expect(codesOf(framesOf(points, size, { periodic: true }))).toEqual([]);
  });
});

describe('pixel-locking', () => {
  const inPixels = (move, pixel = 1) => gas.map((frame) => frame.map((point) => point.map((x) => pixel * move(5 * x))));
  const image = [501, 401];
  const pulled = (x) => x - 0.06 * Math.sin(2 * Math.PI * x);

  test('measures the bias of a tracker, with a calibration or without', () => {
    const calibrated = framesOf(inPixels(pulled, 0.2), [100.2, 80.2], { pixelSize: [0.2, 0.2] });
    const [, error] = /about ([\d.]+) µm RMS/.exec(only('pixel-locking', calibrated));
    expect(error / ((0.06 * 0.2) / Math.SQRT2)).toBeCloseTo(1, 0.7);
    expect(only('pixel-locking', framesOf(inPixels(pulled), image, { lengthUnit: 'file' }))).toContain('x and y');
  });

  test('finds whole pixels and half pixels', () => {
    const message = only('pixel-locking', framesOf(inPixels(Math.round), image, { lengthUnit: 'px' }));
    expect(message).toMatch(/whole pixels.*0\.29 px RMS/);
    only(
      'pixel-locking',
      framesOf(
        inPixels((x) => Math.round(2 * x) / 2),
        image,
        { lengthUnit: 'px' },
      ),
    );
  });

  test('does not take rounding for locking', () => {
    for (const decimals of [1, 2, 3]) {
      const rounded = inPixels((x) => Number(x.toFixed(decimals)));
      expect(codesOf(framesOf(rounded, image, { lengthUnit: 'px' }))).toEqual([]);
    }
    const nanometres = inPixels((x) => Math.round(200 * x));
    expect(codesOf(framesOf(nanometres, [1e5, 8e4], { lengthUnit: 'file' }))).toEqual([]);
  });
});

describe('several-types', () => {
  const frames = framesOf(gas, size);
  const types = new Uint16Array(300 * 60).map((_, position) => +(position % 4 > 0));

  test('names the types and their shares', () => {
    const message = only('several-types', { ...frames, types, typeNames: ['big', 'small', 'absent'] });
    expect(message).toMatch(/2 types of particle: "small" \(75%\), "big" \(25%\).*--type small/);
  });

  test('is silent when one type is left', () => {
    expect(codesOf({ ...frames, types: types.map(() => 1), typeNames: ['big', 'small'] })).toEqual([]);
  });
});

describe('localisation-noise', () => {
  const video = { size, particles: 250, frames: 100, step: 0.1, noise: 0.04 };
  const suggested = (frames) =>
    /--noise ([\d.,]+\d)/
      .exec(only('localisation-noise', frames, [1e-9]))[1]
      .split(',')
      .map(Number);

  test('is measured from tracks, with missed detections and in any unit', () => {
    expect(suggested(framesOf(walks(video), size))[0] / 0.04).toBeCloseTo(1, 0.7);
    expect(suggested(disguised(walks({ ...video, missed: 0.1 }), size, 1e3, 5))[0] / 40).toBeCloseTo(1, 0.7);
  });

  test('is given for each axis when z differs', () => {
    const { normal } = createRandom(5);
    const points = walks({ ...video, size: [40, 40, 40] });
    for (const point of points.flat())
      point[2] = Math.min(40, Math.abs(point[2] + Math.sqrt(0.08 ** 2 - 0.04 ** 2) * normal()));
    const noise = suggested(framesOf(points, [40, 40, 40]));
    for (const [axis, truth] of [0.04, 0.04, 0.08].entries()) expect(noise[axis] / truth).toBeCloseTo(1, 0.7);
  });

  test('is not seen in a drift, or in track numbers that mean nothing', () => {
    const drifting = walks({ ...video, noise: 0 });
    for (const [frame, points] of drifting.entries())
      for (const point of points) point[0] = (point[0] + 0.1 * frame) % 100;
    expect(codesOf(framesOf(drifting, size))).toEqual([]);
    expect(codesOf(framesOf(walks({ ...video, step: undefined }), size))).toEqual([]);
  });

  test('is read from the scatter of stuck particles, with no tracks and in independent frames', () => {
    const warningsWith = (noise) => {
      const points = walks({ ...video, step: undefined, noise, still: (i) => i < 3 });
      const frames = framesOf(points, size, { tracks: undefined });
      return [noiseLevel(frames, { scatter: findStuck(frames, 2.4).scatter }) ?? []].flat();
    };
    expect(/--noise ([\d.]+\d)/.exec(warningsWith(0.04)[0].message)[1] / 0.04).toBeCloseTo(1, 0.5);
    expect(warningsWith(0)).toEqual([]);
  });

  test("passes on the file's estimate, unless --noise agrees", () => {
    const frames = framesOf(gas, size, { source: { noiseEstimate: 0.0213 } });
    expect(suggested(frames)).toEqual([0.021]);
    expect(warningsOf(frames, [0.02])).toEqual([]);
    expect(only('localisation-noise', frames, [0.05])).toMatch(/disagrees.*use --noise 0.021/);
  });

  test("prefers what is measured to the file's estimate", () => {
    const frames = framesOf(walks(video), size, { source: { noiseEstimate: 0.013 } });
    expect(only('localisation-noise', frames, [0.013])).toMatch(/Use the first value.*use --noise 0.0[34]/);
    expect(warningsOf(frames, [0.04])).toEqual([]);
  });
});
