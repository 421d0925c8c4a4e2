import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { tiffBytes } from '../../src/formats/pictures/tiff/write.js';
import { readFilm } from '../support/films.js';
import { hasProgram, hasPython, PYTHON, pairfit, ROOT, scratchFolder } from '../support/places.js';

const [written, folder] = [scratchFolder(), scratchFolder()];
const worst = (a, b) =>
  a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), Math.abs(a.length - b.length));

describe.skipIf(!hasPython('tifffile', 'PIL'))('beside Pillow and tifffile', () => {
  test('their files give the pixels that they read', async () => {
    execFileSync(PYTHON, [join(import.meta.dirname, 'write-pictures.py'), written]);
    const names = readdirSync(written).filter((name) => !name.endsWith('.raw'));
    expect(names.length).toBeGreaterThan(30);
    for (const name of names) {
      const path = join(written, name);
      const expected = new Float32Array(new Uint8Array(readFileSync(`${path}.raw`)).buffer);
      const film = await readFilm(path, name.startsWith('colour') ? { channel: 'red' } : {});
      expect(worst(expected, film.pictures[0].pixels), name).toBeLessThanOrEqual(film.lossy ? 1 : 0);
    }
  });

  test('a simulated film has its pixels, scale and interval in tifffile', async () => {
    const path = join(folder, 'film.tif');
    const flags = '--frames 3 --field-of-view 30,20 --pixel-size 0.2,0.25 --frame-rate 40'.split(' ');
    expect(pairfit(['simulate', ...flags, '--output', path]).status).toBe(0);
    const script = `import json, sys, tifffile
t = tifffile.TiffFile(sys.argv[1])
sizes = [b / a for a, b in (t.pages[0].tags[axis + 'Resolution'].value for axis in 'XY')]
print(json.dumps([t.series[0].axes, t.series[0].shape, sizes, t.imagej_metadata, [page.asarray().ravel().tolist() for page in t.pages]]))`;
    const [axes, shape, sizes, keys, pages] = JSON.parse(
      execFileSync(PYTHON, ['-c', script, path], { encoding: 'utf8' }),
    );
    expect([axes, shape, sizes, keys.unit, keys.finterval]).toEqual([
      'TYX',
      [3, 80, 150],
      [0.2, 0.25],
      'micron',
      0.025,
    ]);
    const film = await readFilm(path);
    expect([film.pixelSize, film.interval, film.pictures.map(({ pixels }) => [...pixels])]).toEqual([
      sizes,
      0.025,
      pages,
    ]);
  });
});

describe.skipIf(!hasProgram('ffmpeg'))('video', () => {
  const [width, height, count] = [66, 48, 20];
  const frames = Array.from({ length: count }, (_, k) =>
    Uint8Array.from(
      { length: width * height },
      (_, i) => 60 + 5 * k + 30 * Math.sin((i % width) / 6) + Math.floor(i / width) / 2,
    ),
  );
  const encode = (name, options) => {
    const input = `-v error -y -f rawvideo -pix_fmt gray -s ${width}x${height} -r 50 -i - ${options}`;
    execFileSync('ffmpeg', [...input.split(' '), join(folder, name)], { input: Buffer.concat(frames) });
    return join(folder, name);
  };
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    ['raw.avi', '-c:v rawvideo -pix_fmt bgr24', 0],
    ['grey.avi', '-c:v rawvideo -pix_fmt gray', 0],
    ['sound.avi', '-f lavfi -t 0.4 -i anullsrc -map 1 -map 0 -c:a pcm_s16le -c:v rawvideo -pix_fmt gray', 0],
    ['no-tables.avi', '-c:v mjpeg -q:v 1 -huffman default -bsf:v filter_units=remove_types=196', 4],
    ['reordered.avi', '-c:v mpeg4 -q:v 1 -bf 2', 4],
    ['-a: b.mkv', '-c:v ffv1', 0],
    ['deep.mp4', '-c:v libx264 -crf 1 -pix_fmt yuv420p10le', 4],
  ])('%s gives each frame once, in order, with its time', async (name, options, tolerance) => {
    const film = await readFilm(encode(name, options));
    expect(film.count).toBe(count);
    for (const { pixels, time, index } of film.pictures) {
      expect(
        worst(
          frames[index],
          Array.from(pixels, (value) => (255 * value) / film.saturation),
        ),
      ).toBeLessThanOrEqual(tolerance);
      expect(time).toBeCloseTo(index / 50, 6);
    }
  });

  test.each([
    ['cut.mp4', '-movflags faststart'],
    ['no-index.mp4', '-c:v mpeg4'],
    ['cut.mkv', '-c:v ffv1'],
    ['cut.avi', '-c:v ffv1'],
  ])('%s is refused', async (name, options) => {
    const bytes = readFileSync(encode(name, options));
    writeFileSync(join(folder, name), bytes.subarray(0, Math.floor(0.8 * bytes.length)));
    await expect(readFilm(join(folder, name))).rejects.toThrow(/is damaged/);
  });

  test('says how to get ffmpeg where it is missing, and reads Motion JPEG without it', async () => {
    const [compressed, jpeg] = [
      encode('a.mp4', '-c:v mpeg4'),
      encode('b.avi', '-c:v mjpeg -huffman default -bsf:v filter_units=remove_types=196'),
    ];
    vi.stubEnv('PATH', folder);
    await expect(readFilm(compressed)).rejects.toThrow(/apt install ffmpeg/);
    expect((await readFilm(jpeg)).count).toBe(count);
  });
});

test('a film of 5 GB is read in little memory', async () => {
  const [side, count, path] = [1024, 2500, join(folder, 'long.tif')];
  const file = openSync(path, 'w');
  let start = 0;
  for await (const bytes of tiffBytes({ width: side, height: side, count, interval: 1, pictures: [] }))
    start += writeSync(file, bytes);
  // The file is sparse: it takes no room but for one pixel in each hundredth picture.
  ftruncateSync(file, start + count * 2 * side ** 2);
  for (let k = 99; k < count; k += 100) writeSync(file, Uint16Array.of(k), 0, 2, start + k * 2 * side ** 2);
  closeSync(file);
  const script = `import { openFilm } from './dist/src/formats/pictures/index.js';
import { fileSource } from './dist/src/node/file-source.js';
const [found, everyFifth] = [[], Array.from({ length: ${count / 5} }, (_, k) => 5 * k + 4)];
for await (const { pixels, index } of (await openFilm([fileSource(process.argv[1])])).pictures(everyFifth)) if (pixels[0]) found.push(pixels[0] - index);
console.log(JSON.stringify([found, process.resourceUsage().maxRSS / 1024]));`;
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script, path], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  const [found, megabytes] = JSON.parse(stdout);
  expect(found).toEqual(Array(25).fill(0));
  expect(megabytes).toBeLessThan(300);
});
