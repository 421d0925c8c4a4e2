import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { regionsOf } from '../../src/analyses/sample/checks.js';
import { findStuck } from '../../src/diagnose/stuck-particles.js';
import { places } from '../../src/frames/window/shape-option.js';
import { crystal, disguised, framesOf, walks, wrap } from './samples.js';

const size = [80, 60];
const CORE = 2.4;
const video = { size, particles: 150, frames: 300, step: 0.1, noise: 0.03, still: (i) => i === 7 };
const independent = { ...video, frames: 60, step: undefined };

/** The shares of the stuck tracks' positions that were found, and of those found that are theirs. */
function judge(frames, found, isStuck) {
  const right = [...found.positions].filter((position) => isStuck(frames.tracks[position])).length;
  return { recall: right / frames.tracks.filter(isStuck).length, precision: right / found.positions.length };
}

describe('finds a stuck particle', () => {
  test.each([
    ['in a video', video],
    ['with no noise', { ...video, noise: 0 }],
    ['in a video of three seconds', { ...video, frames: 90 }],
    ['when a fifth of the detections are missed', { ...video, missed: 0.2 }],
    ['in independent frames', independent],
    ['in eight frames', { ...independent, frames: 8 }],
    ['with 100 nm of noise', { ...independent, noise: 0.1 }],
    ['among eight particles', { ...independent, particles: 8, size: [20, 15] }],
    ['in 3D', { ...independent, size: [30, 30, 25] }],
    ['in a 3D video', { ...video, size: [30, 30, 25] }],
  ])('%s, whatever the track numbers', (_, settings) => {
    const frames = framesOf(walks(settings), settings.size);
    const numberings = [
      frames.tracks,
      undefined,
      frames.tracks.map((_, row) => row),
      frames.tracks.map((_, row) => row % 150),
    ];
    for (const tracks of numberings) {
      const found = findStuck({ ...frames, tracks }, CORE);
      expect(found.sites).toHaveLength(1);
      const { recall, precision } = judge(frames, found, (track) => track === 7);
      expect(recall).toBeGreaterThan(0.97);
      // These walkers do not repel, so one may stand in for the stuck particle.
      expect(precision).toBeGreaterThan(0.93);
    }
  });

  test('and says where it is, what it cost and which track it is', () => {
    const frames = framesOf(walks({ ...video, start: (i) => (i === 7 ? [20, 30] : undefined) }), size);
    const { sites, warning } = findStuck(frames, CORE);
    expect(Math.hypot(sites[0][0] - 20, sites[0][1] - 30)).toBeLessThan(0.01);
    expect(warning.code).toBe('stuck-particles');
    expect(warning.message).toContain('track 7 at (20 µm, 30 µm). Its 300 positions (0.67% of all)');
  });

  test('on the corner of a tilted periodic box', () => {
    const skew = ([x, y]) => [x + (20 * y) / size[1], y];
    const points = walks({ ...independent, start: (i) => (i === 7 ? [0, 0] : undefined) }).map((frame) =>
      frame.map((point) => Object.assign(skew(point), { track: point.track })),
    );
    const frames = framesOf(points, size, { periodic: true, tilt: [20, 0, 0] });
    const found = findStuck(frames, CORE);
    expect(found.sites).toHaveLength(1);
    expect(judge(frames, found, (track) => track === 7)).toEqual({ recall: 1, precision: 1 });
    const [x, y] = found.sites[0];
    const corners = [0, 1, 2, 3].map((k) => skew([(k & 1) * size[0], (k >> 1) * size[1]]));
    expect(Math.min(...corners.map((corner) => Math.hypot(x - corner[0], y - corner[1])))).toBeLessThan(0.15);
  });

  test.each([
    [600, 0.1],
    [100, undefined],
  ])('only while it is stuck, in %i frames', (count, step) => {
    const [first, last] = [0.4 * count, 0.8 * count];
    const still = (i, frame) => i === 7 && frame > first && frame <= last;
    const frames = framesOf(walks({ ...video, frames: count, step, still }), size);
    const { positions, warning } = findStuck({ ...frames, tracks: undefined }, CORE);
    const stuckIn = [...positions].map((position) => Math.floor(position / 150));
    expect(Math.abs(stuckIn[0] - first)).toBeLessThan(0.04 * count);
    expect(Math.abs(stuckIn.at(-1) - last)).toBeLessThan(0.04 * count);
    expect(stuckIn).toHaveLength(stuckIn.at(-1) - stuckIn[0] + 1);
    expect(warning.message).toContain(`in frames ${stuckIn[0]} to ${stuckIn.at(-1)}`);
  });

  test('once, though it is lost for a long time', () => {
    const lost = (frame) => frame > 100 && frame < 170;
    const points = walks(video).map((frame, index) => frame.filter(({ track }) => track !== 7 || !lost(index)));
    expect(findStuck(framesOf(points, size), CORE).sites).toHaveLength(1);
  });

  test('while the stage drifts', () => {
    const points = walks({ ...independent, start: (i) => (i === 7 ? [20, 30] : undefined) }).map((frame, index) =>
      frame.map((point) => Object.assign([wrap(point[0] + 0.05 * index, size[0]), point[1]], { track: point.track })),
    );
    const frames = framesOf(points, size);
    const found = findStuck({ ...frames, tracks: undefined }, CORE);
    expect(found.sites).toHaveLength(1);
    expect(judge(frames, found, (track) => track === 7).recall).toBeGreaterThan(0.95);
  });

  test('and a stuck dimer, and one particle in ten', () => {
    const start = (i) =>
      [
        [20, 30],
        [21.58, 30],
      ][i];
    const frames = framesOf(walks({ ...independent, start, still: (i) => i < 15 }), size);
    const found = findStuck(frames, CORE);
    expect(found.sites).toHaveLength(15);
    expect(judge(frames, found, (track) => track < 15).recall).toBeGreaterThan(0.99);
  });

  test('in any unit, from any origin, with x and y swapped and the rows reversed', () => {
    const points = walks(independent);
    const expected = findStuck(framesOf(points, size), CORE);
    const property = fc.property(
      fc.integer({ min: -7, max: 4 }),
      fc.integer({ min: -500, max: 500 }),
      (power, origin) => {
        const scale = 10 ** power;
        const found = findStuck(disguised(points, size, scale, origin * scale), CORE * scale);
        expect(found.sites).toHaveLength(1);
        expect(found.positions).toHaveLength(expected.positions.length);
        expect(found.sites[0][1] / scale - origin).toBeCloseTo(expected.sites[0][0], 6);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 8 });
  });
});

describe('finds none', () => {
  const free = { ...video, still: undefined };
  const solid = crystal({ columns: 14, rows: 14, a: 3, rattle: 0.1, frames: 60 });
  const gas = walks({ ...independent, size: [120, 120], particles: 500, still: undefined });
  const outside = ([x, y]) => x > solid.size[0] + 3 || y > solid.size[1] + 3;
  const crowd = walks({ ...independent, size: [15, 15], particles: 100, still: undefined, seed: 2 });

  test.each([
    ['in a short video', walks({ ...free, frames: 12 }), size],
    ['in a slow video', walks({ ...free, step: 0.005 }), size],
    ['in one frame', walks({ ...free, frames: 1 }), size],
    ['in one frame repeated', new Array(10).fill(walks(free)[0]), size],
    [
      'when each frame is repeated',
      walks({ ...free, frames: 6, step: 5 }).flatMap((frame) => new Array(10).fill(frame)),
      size,
    ],
    ['when frames are empty', walks(free).map((frame, index) => (index % 3 ? [] : frame)), size],
    [
      'when coordinates are coarsely rounded',
      walks(free).map((frame) => frame.map((point) => point.map((x) => Math.floor(2 * x) / 2))),
      size,
    ],
    ['in a crystal', solid.points, solid.size],
    [
      'in a crystallite within a gas',
      gas.map((frame, k) => [...solid.points[k], ...frame.filter(outside)]),
      [120, 120],
    ],
    ['in a dense drop within a gas', gas.map((frame, k) => [...crowd[k], ...frame]), [120, 120], 0.3],
  ])('%s', (_, points, window, core = CORE) => {
    expect(findStuck(framesOf(points, window), core)).toEqual({
      sites: [],
      positions: new Uint32Array(0),
    });
  });

  test('among particles that diffuse half as fast as the rest', () => {
    const points = walks({ ...free, still: (i, frame) => i < 30 && frame % 2 === 0 });
    expect(findStuck(framesOf(points, size), CORE).sites).toEqual([]);
  });
});

test.each([[size], [[30, 30, 25]]])('the region that the warning gives removes it, in %j', (sides) => {
  const frames = framesOf(walks({ ...independent, size: sides }), sides);
  const [, text] = /--exclude-region (\S+)\.$/.exec(findStuck(frames, CORE).warning.message);
  const found = findStuck(frames, CORE, regionsOf(frames, places('').parse(text, '', frames)));
  expect([found.warning, found.sites]).toEqual([undefined, []]);
});
