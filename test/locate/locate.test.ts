import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locatedCsv } from '../../src/formats/located-csv.js';
import { LOCATOR_SCHEMA } from '../../src/formats/locator-schema.js';
import { framesFromLocated, locate } from '../../src/index.js';
import { compare, gaussian, paintFilm, ring } from '../support/painted-film.js';

const film = paintFilm({ frames: 2 });
const located = await locate(film.pictures);

test('overlapping spots are located at the limit that the noise sets, with an uncertainty that says so', () => {
  const seen = compare(located, film);
  // Cramér and Rao's bound for a Gaussian spot of height A in noise s is s √(2/π) / A, whatever its width.
  const bound = (2 * Math.sqrt(2 / Math.PI)) / 100;
  expect([seen.missed, seen.false]).toEqual([0, 0]);
  expect(seen.scatter * film.distance).toBeLessThan(1.3 * bound);
  expect(located.locator.uncertainty / bound).toBeCloseTo(1.05, 0.7);
  expect(located.locator.check.scatter / bound).toBeCloseTo(1.1, 0.4);
  expect(Math.abs(seen.shift)).toBeLessThan(0.002);
  expect(located.warnings).toEqual([]);
});

test('the learned image is the one that was painted, and its summary can be saved', () => {
  const { r, level } = located.locator.kinds[0].profile;
  for (const [k, radius] of r.entries()) expect(Math.abs(level[k] - gaussian(2, 100)(radius))).toBeLessThan(2.5);
  expect(LOCATOR_SCHEMA.safeParse(JSON.parse(JSON.stringify(located.locator))).error).toBeUndefined();
});

test('as frames, the positions are calibrated, and the window is where particles are reported', () => {
  const frames = framesFromLocated(located, { pixelSize: 0.5 });
  const { border } = located.locator.settings;
  expect(frames.coordinates[0]).toBe(0.5 * located.positions.x[0]);
  expect(frames.window.origin[0]).toBeCloseTo(0.5 * (border - 0.5));
  expect(frames.window.size[1]).toBeCloseTo(0.5 * (96 - 2 * border));
  expect(frames.source.locator.noise).toBeCloseTo(0.5 * located.locator.uncertainty, 8);
  expect([frames.radii, frames.types]).toEqual([undefined, undefined]);
});

test.each([
  ['dark spots', { image: gaussian(2, -60) }],
  ['dark rings', { image: ring(7, 1, -50), distance: 16, count: 30 }],
  ['spots of three pixels', { image: gaussian(0.8, 200), distance: 3.5, count: 150, width: 64, height: 48 }],
])('%s need no settings', async (_, scene) => {
  const painted = paintFilm(scene);
  const seen = compare(await locate(painted.pictures[0]), painted);
  expect([seen.missed, seen.false]).toEqual([0, 0]);
  expect(seen.scatter).toBeLessThan(0.005);
});

test('any gain and offset of the camera give the same positions', async () => {
  const [picture] = paintFilm({ width: 64, height: 48, count: 25 }).pictures;
  const plain = (await locate(picture)).positions;
  const property = fc.asyncProperty(
    fc.constantFrom(1e-4, -3, 1e4),
    fc.integer({ min: -500, max: 500 }),
    async (gain, offset) => {
      const { x } = (
        await locate({ ...picture, pixels: Array.from(picture.pixels, (value) => gain * (value + offset)) })
      ).positions;
      expect(x.length).toBe(plain.x.length);
      for (const [i, value] of x.toSorted().entries()) expect(value).toBeCloseTo(plain.x.toSorted()[i], 1.7);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 4 });
});

test.each([
  ['noise', paintFilm({ count: 0 }).pictures, /No particles were found/],
  ['one grey', paintFilm({ count: 0, noise: 0 }).pictures, /No particles were found/],
  ['a sliver', paintFilm({ height: 8 }).pictures, /at least 16 along each side/],
  ['colour', { width: 20, height: 20, pixels: new Uint8Array(1200) }, /one grey value for each pixel/],
  ['two sizes', [film.pictures[0], paintFilm({ width: 40, count: 0 }).pictures[0]], /differs in size/],
])('%s is refused with its cause', async (_, pictures, cause) => {
  await expect(locate(pictures)).rejects.toThrow(cause);
});

test('it reports progress, and can be stopped', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage.startsWith('Learning') && controller.abort();
  await expect(locate(film.pictures, { onProgress, signal: controller.signal })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('the table holds each number to its last decimal', () => {
  const value = fc.float({ min: -8192, max: 8192, noNaN: true });
  const property = fc.property(fc.nat(5e6), value, value, (frame, x, y) => {
    const positions = { frame: [frame], x: [x], y: [y], uncertainty: [0.25], size: [8], brightness: [1], kind: [1] };
    const text = Buffer.concat([
      ...locatedCsv(positions, { kinds: [{ name: 'A' }, { name: 'B' }], radiusPerSize: 0.5 }),
    ]).toString();
    const [header, row] = text
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    expect(header).toEqual(['frame', 'x', 'y', 'ep', 'size', 'brightness', 'radius', 'type']);
    expect([row[0], ...row.slice(3)]).toEqual([String(frame), '0.2500', '8.000', '1.000', '4.0000', 'B']);
    expect(Math.max(Math.abs(row[1] - x), Math.abs(row[2] - y))).toBeLessThan(0.51e-4);
  });
  fc.assert(property, { seed: 1 });
});
