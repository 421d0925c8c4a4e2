import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { framesFromLocated, locate } from '../../src/index.js';
import { compare, gaussian, paintFilm } from '../support/painted-film.js';
import { pairfit, SHARED_DATA, scratchFolder } from '../support/places.js';

const folder = scratchFolder();
const WIDE = { width: 256, height: 192, frames: 6 };
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

async function run(scene, options) {
  const film = paintFilm({ ...WIDE, count: 400, ...scene });
  const located = await locate(film.pictures, options);
  return { ...compare(located, film), located };
}

test('the shift from interference is measured and undone', async () => {
  // A Gaussian beam's scattered wave, out of focus.
  const image = (r) =>
    [Math.cos(0.5 - (r * r) / 14), Math.sin(0.5 - (r * r) / 14)].map((part) => 0.8 * part * Math.exp((-r * r) / 26));
  const { missed, shift, located } = await run({
    image,
    wave: true,
    background: 1000,
    noise: 8,
    count: 450,
    reach: 15,
  });
  expect(missed).toBe(0);
  expect(Math.max(...located.locator.check.pairs.interference.map(Math.abs)) / 8).toBeGreaterThan(0.01);
  expect(Math.abs(shift)).toBeLessThan(0.003);
});

test('dust, hot pixels, uneven light, bleaching and a blank picture do no harm', async () => {
  const change = (level, x, y, frame) => {
    const dust = -60 * Math.exp(-((x - 70) ** 2 + (y - 50) ** 2) / 30);
    const hot = (x * 7 + y * 13) % 997 === 0 ? 3000 : 0;
    return frame === 0 ? 20 : level * (1 - ((x - 100) ** 2 + (y - 96) ** 2) / 8e4) * 0.92 ** frame + dust + hot;
  };
  const seen = await run({ frames: 8, change });
  expect(seen.missed).toBe(compare({ positions: { frame: [] } }, paintFilm({ ...WIDE, count: 400, frames: 1 })).missed);
  expect(seen.false).toBe(0);
  expect(seen.scatter).toBeLessThan(0.005);
  expect(codesOf(seen.located)).toEqual(['blank-frames']);
});

test.each([
  ['size', (r, k) => gaussian(k % 3 ? 1.8 : 2.7, 150)(r)],
  ['brightness', (r, k) => gaussian(2, k % 3 ? 200 : 70)(r)],
  ['sign', (r, k) => gaussian(2, k % 3 ? 60 : -60)(r)],
])('two kinds that differ in %s become two types', async (_, image) => {
  const { missed, matches, located } = await run({ image, distance: 10, count: 250, frames: 4 });
  expect(missed).toBe(0);
  expect(new Set(matches.map(({ k, row }) => (k % 3 === 0) === (located.positions.kind[row] === 1))).size).toBe(1);
  expect(framesFromLocated(located).typeNames).toEqual(['A', 'B']);
});

test('pairs that make a single peak are told apart', async () => {
  const { missed, matches } = await run({ image: gaussian(2, 300), distance: 4.6, count: 500, reach: 10, frames: 3 });
  expect(missed / matches.length).toBeLessThan(0.005);
});

test('large discs are located in binned pixels', async () => {
  const image = (r) => 90 / (1 + Math.exp(r - 29));
  const seen = await run({ image, width: 500, height: 400, distance: 60, reach: 40, count: 30, frames: 3 });
  expect([seen.missed, seen.false, seen.located.locator.bin > 1]).toEqual([0, 0, true]);
  expect(seen.scatter).toBeLessThan(0.001);
});

test('widths that have nothing to do with the distances are not taken for radii', async () => {
  const { located } = await run({ image: (r, k) => gaussian(1.7 + (k % 7) / 10, 150)(r) });
  expect(located.locator.kinds[0].sizeSpread).toBeGreaterThan(0.07);
  expect(framesFromLocated(located).radii).toBeUndefined();
});

test.each([
  ['saturated-film', { image: gaussian(2, 400), noise: 0, change: (level) => Math.min(level, 255) }],
  ['coarse-film', { image: gaussian(0.6, 200), distance: 4 }],
  [
    'not-a-monolayer',
    { image: (r, k) => gaussian(1.5 + (k % 20) / 9, 400 / (1.5 + (k % 20) / 9) ** 2)(r), count: 200 },
  ],
  ['locator-limit', { image: gaussian(2.5, 300), distance: 2, count: 300, reach: 10 }],
])('%s is reported', async (code, scene) => {
  expect(codesOf((await run({ frames: 3, ...scene })).located)).toContain(code);
});

describe('the command', () => {
  const [film, out] = [join(folder, 'film.tif'), join(folder, 'out')];

  test('the table does not depend on the threads, and never replaces the film', () => {
    expect(
      pairfit(['simulate', '--frames', 40, '--field-of-view', '60,45', '--pixel-size', 0.25, '--output', film]).status,
    ).toBe(0);
    const [one, three] = [1, 3].map((threads) => pairfit(['locate', film, '--threads', threads]).stdout);
    expect(one).toMatch(/^frame,x,y,ep,size,brightness\n0,/);
    expect(three).toBe(one);
    expect(pairfit(['locate', film, '--output', film])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/would replace the input/),
    });
  });

  test('fit --out keeps the positions, and a fit of those leaves them alone', () => {
    const first = JSON.parse(pairfit(['fit', film, '--json', '--out', out]).stdout);
    const kept = join(out, 'positions.csv');
    const before = [readFileSync(kept, 'utf8'), statSync(kept).mtimeMs];
    const second = JSON.parse(pairfit(['fit', kept, '--pixel-size', 0.25, '--json', '--out', out]).stdout);
    expect([first.data.lengthUnit, first.data.source.locator.pictures]).toEqual(['um', 40]);
    expect(second.data.positions).toBe(first.data.positions);
    expect([readFileSync(kept, 'utf8'), statSync(kept).mtimeMs]).toEqual(before);
  });

  test('an option for the other kind of input is refused', () => {
    const table = join(folder, 'table.csv');
    writeFileSync(table, 'x,y\n1,2\n3,4\n');
    expect(pairfit(['inspect', table, '--spots', 'dark']).stderr).toMatch(/--spots is for films/);
    expect(pairfit(['inspect', film, '--columns', 'x,y']).stderr).toMatch(/--columns is for files of positions/);
  });
});

const REAL = join(SHARED_DATA, 'microscope/real');

describe.skipIf(!existsSync(REAL))('real pictures', () => {
  test('each picture of five rings gives five positions', async () => {
    const { positions } = await locate(join(REAL, 'rings'));
    expect([...positions.frame]).toEqual(Array.from({ length: 50 }, (_, k) => Math.floor(k / 5)));
  });

  test('a bulk sample is not given a potential', () => {
    const result = JSON.parse(pairfit(['fit', join(REAL, 'bulk-water'), '--json']).stdout);
    expect(codesOf(result)).toContain('not-a-monolayer');
    expect(result.verdict.status).not.toBe('consistent');
  });
});
