import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { createRandom } from '../../../src/base/random.js';
import { readFilm } from '../../support/films.js';
import { avi, bmp, pgm, png, pngFile, tiff } from '../../support/picture-writers.js';

const RUNS = Number(process.env.PICTURE_RUNS ?? 40);
const holds = (films, check) => fc.assert(fc.asyncProperty(films, check), { seed: 1, numRuns: RUNS });
const side = fc.integer({ min: 1, max: 18 });
const shape = { width: side, height: side, count: fc.integer({ min: 1, max: 3 }), seed: fc.nat() };

/** Noise, with runs of one value, so that the compressions have something to find. */
function planesOf({ width, height, count, seed, bits = 8, samples = 1 }) {
  const random = createRandom(seed);
  const value = () => (random.uniform() < 0.4 ? 1 : Math.floor(random.uniform() * 2 ** bits));
  return Array.from({ length: count }, () => Array.from({ length: width * height * samples }, value));
}

const made = (fields, write) =>
  fc.record({ ...shape, ...fields }).map((given) => {
    const planes = planesOf(given);
    const { samples = 1 } = given;
    const colour = samples >= 3 ? given.seed % 3 : 0;
    const expected = planes.map((plane) => plane.filter((_, i) => i % samples === colour));
    return { bytes: write(planes, given), expected, options: samples >= 3 ? { channel: colour + 1 } : {} };
  });

const one = fc.constant(1);
const FILMS = {
  TIFF: made(
    {
      bits: fc.constantFrom(1, 4, 8, 10, 12, 16, 32),
      samples: fc.constantFrom(1, 3, 4),
      compression: fc.constantFrom(1, 5, 8, 32773),
      rowsPerStrip: side,
      tile: fc.constantFrom(undefined, undefined, [16, 16]),
      ...Object.fromEntries(['little', 'big', 'planar', 'predictor'].map((name) => [name, fc.boolean()])),
    },
    (planes, given) => tiff(planes, given.width, given.height, given),
  ),
  PNG: fc.oneof(
    ...[
      [fc.constantFrom(1, 2, 4, 8, 16), one],
      [fc.constantFrom(8, 16), fc.constantFrom(2, 3, 4)],
    ].map(([bits, samples]) =>
      made({ count: one, bits, samples, interlaced: fc.boolean(), firstFilter: fc.nat(4) }, ([plane], given) =>
        png(plane, given.width, given.height, given),
      ),
    ),
  ),
  BMP: made({ count: one, topDown: fc.boolean() }, ([plane], { width, height, topDown }) =>
    bmp(plane, width, height, topDown),
  ),
  PGM: made({ bits: fc.constantFrom(8, 16) }, (planes, { width, height, bits }) => pgm(planes, width, height, bits)),
  AVI: made({ topDown: fc.boolean(), split: fc.integer({ min: 1, max: 3 }) }, (planes, given) =>
    avi(planes, given.width, given.height, given),
  ),
};

const pixelsOf = async (bytes, options) => (await readFilm(bytes, options)).pictures.map(({ pixels }) => [...pixels]);

/** Undefined for a refusal. Any other error is a fault. */
const attempt = (bytes, options) =>
  pixelsOf(bytes, options).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });

describe.each(Object.entries(FILMS))('%s', (format, films) => {
  test('gives the pixels that were written', () =>
    holds(films, async ({ bytes, expected, options }) => {
      expect(await pixelsOf(bytes, options)).toEqual(expected);
    }));

  test('is refused when it is cut anywhere', () =>
    holds(fc.tuple(films, fc.nat()), async ([{ bytes, expected, options }, cut]) => {
      const read = await attempt(bytes.subarray(0, cut % bytes.length), options);
      // PGM does not count its pictures, so a cut between two cannot be seen.
      expect(read).toEqual(format === 'PGM' && read ? expected.slice(0, read.length) : undefined);
    }));

  test('is read or refused, and never crashes, when bytes are changed', () =>
    holds(
      fc.tuple(films, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 })),
      async ([{ bytes, expected, options }, changes]) => {
        const changed = Uint8Array.from(bytes);
        // Half of the changes go to the ends of the file, where the headers are.
        for (const [at, value] of changes)
          changed[(at % 2 ? at : (at % 400) - 200 + 200 * bytes.length) % bytes.length] = value;
        const read = await attempt(changed, options);
        // Only PNG has checksums for all that it holds.
        if (format === 'PNG' && read) expect(read).toEqual(expected);
        else expect(read?.length ?? 1).toBeGreaterThan(0);
      },
    ));
});

test('LZW fills its table and starts again', async () => {
  const planes = planesOf({ width: 120, height: 100, count: 1, seed: 1 });
  expect(await pixelsOf(tiff(planes, 120, 100, { compression: 5 }))).toEqual(planes);
});

test('PGM as text', async () => {
  expect(await pixelsOf(Buffer.from('P2\n# grey\n3 2\n999\n1 20 300\n4 5 999\n'))).toEqual([[1, 20, 300, 4, 5, 999]]);
});

describe('refuses', () => {
  const [plane] = planesOf({ width: 4, height: 4, count: 1, seed: 1 });
  const claiming = (tags, layout = {}) => tiff([plane], 4, 4, { ...layout, tags: () => tags });
  const bomb = deflateSync(Buffer.alloc(2 ** 22));

  test.each([
    ['a huge TIFF', claiming({ 256: [60_000], 257: [60_000] }), /60000 × 60000 pixels, which is too large/],
    ['a huge tile', claiming({ 322: [2 ** 20], 323: [2 ** 20] }, { tile: [16, 16] }), /too large/],
    ['a huge PNG', pngFile(2 ** 30, 2 ** 30, 8, 0, false, bomb), /too large/],
    ['a huge PGM', Buffer.from('P5 99999 99999 255 '), /too large/],
    ['a huge JPEG', Buffer.from('ffd8ffc0000b08ffffffff01011100ffd9', 'hex'), /too large/],
    ['a JPEG with no room for its pixels', Buffer.from('ffd8ffc0000b081000100001011100ffd9', 'hex'), /too few bytes/],
    ['a PNG that unpacks to more than its size', pngFile(4, 4, 8, 0, false, bomb), /do not unpack to the size/],
    ['more ImageJ pictures than there are bytes', claiming({ 270: 'ImageJ=1\nimages=2000000000\n' }), /cut short/],
    [
      'pages that share their pixels',
      tiff(Array(50).fill(plane), 4, 4, { tags: () => ({ 256: [1000], 273: [8], 279: [4000] }) }),
      /more bytes than it has/,
    ],
    ['a compression that is not read', claiming({ 259: [34712] }), /JPEG 2000 compression.*Fiji/],
    ['CMYK', claiming({ 262: [5] }), /colours other than grey or RGB/],
    ['NaN', tiff([[0x7fc00000]], 1, 1, { bits: 32, tags: () => ({ 339: [3] }) }), /NaN/],
    [
      'pages of two sizes',
      tiff([plane, plane], 4, 4, { tags: (page) => ({ 256: [4 - page] }) }),
      /3 × 4 pixels.*page 2/,
    ],
    ['ND2', Buffer.from('dacebe0a20000000', 'hex'), /ND2.*bfconvert/],
    ['CZI', Buffer.from('ZISRAWFILE\0\0\0\0\0\0'), /CZI.*bfconvert/],
    ['LIF', Buffer.from('70000000100100002a80000000', 'hex'), /LIF.*bfconvert/],
  ])('%s', (_, bytes, message) => expect(readFilm(bytes)).rejects.toThrow(message));
});

test.each([
  ['TIFF', tiff, 100],
  ['AVI', avi, 5],
])('the whole pictures of a cut %s are read when asked for', async (_, write, lost) => {
  const planes = planesOf({ width: 4, height: 4, count: 3, seed: 1 });
  const bytes = write(planes, 4, 4).subarray(0, -lost);
  await expect(readFilm(bytes)).rejects.toThrow(/cut short.*--until-damage to read the first 2 pictures/);
  expect(await pixelsOf(bytes, { untilDamage: true })).toEqual(planes.slice(0, 2));
  expect((await readFilm(bytes, { untilDamage: true })).codes).toEqual(['film-cut-short']);
});
