import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isFilm } from '../../src/formats/pictures/index.js';
import { fileSource } from '../../src/node/file-source.js';
import { readFilm } from '../support/films.js';
import { hasProgram, SHARED_DATA } from '../support/places.js';

const FOLDER = join(SHARED_DATA, '../microscope/formats');
const truths = existsSync(FOLDER) ? JSON.parse(readFileSync(join(FOLDER, 'truth.json'), 'utf8')) : {};
const needsFfmpeg = (name) => /\.(mp4|mov)$|ffv1/.test(name);

/** The value that was written, as it looks on a screen. */
function written({ bits, float, signed, inverted, palette }, x, y, plane, colour) {
  const value =
    ((7 * x + 13 * y + 29 * plane + 50 * colour + ((x * y) % 5)) * ({ 12: 11, 16: 101 }[bits] ?? 1)) % 2 ** bits;
  if (float) return value / 8 - 100;
  if (signed) return (value << 16) >> 16;
  return inverted || palette ? 255 - value : value;
}

function checkFilm(film, truth, planes, colour = 0) {
  expect([film.width, film.height, film.count]).toEqual([truth.width, truth.height, planes.length]);
  expect(film.lossy).toBe(truth.lossy ?? false);
  expect(film.pixelSize).toEqual(truth.pixelSize && [truth.pixelSize, truth.pixelSize]);
  expect(film.pixelAspect).toBe(truth.aspect && 4 / 3);
  film.pictures.forEach(({ pixels, time }, k) => {
    const rows = truth.interlaced ? 26 : truth.height;
    const errors = Array.from(pixels.subarray(0, rows * truth.width), (value, i) =>
      Math.abs(value - written(truth, i % truth.width, Math.floor(i / truth.width), planes[k], colour)),
    );
    expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThanOrEqual(truth.lossy ? 2 : 0);
    if (truth.interval) expect(time).toBeCloseTo(truth.interval * (truth.gap && k > 5 ? k + 3 : k), 9);
    else expect(time).toBeUndefined();
  });
  const codes = [truth.gap && 'dropped-frames', truth.interlaced && 'interlaced-video'];
  expect(film.codes).toEqual(codes.filter(Boolean));
}

describe.skipIf(!existsSync(FOLDER))('the sample of each picture format', () => {
  const names = Object.keys(truths).filter((name) => hasProgram('ffmpeg') || !needsFfmpeg(name));

  test.each(names)('%s', async (name) => {
    const [path, truth] = [join(FOLDER, name), truths[name]];
    expect(await isFilm([fileSource(path)])).toBe(true);
    if (needsFfmpeg(name)) await expect(readFilm(readFileSync(path))).rejects.toThrow(/compressed video/);
    for (const file of needsFfmpeg(name) ? [path] : [path, readFileSync(path)]) {
      const all = [...Array(truth.planes).keys()];
      if (truth.damaged) await expect(readFilm(file)).rejects.toThrow(name === 'circular.tif' ? /circle/ : /cut short/);
      else if (truth.order) {
        await expect(readFilm(file)).rejects.toThrow(/2 channels and 2 slices.*--channel N --z-slice N/);
        checkFilm(await readFilm(file, { channel: 2, zSlice: 1 }), truth, [1, 5, 9]);
        checkFilm(await readFilm(file, { channel: 1, zSlice: 2 }), truth, [2, 6, 10]);
      } else if (truth.colours === 3) {
        for (const [colour, channel] of ['red', 'green', 'blue'].entries())
          checkFilm(await readFilm(file, { channel }), truth, all, colour);
      } else checkFilm(await readFilm(file), truth, all);
    }
  });
});
