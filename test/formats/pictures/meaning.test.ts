import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../src/base/random.js';
import { blobSource } from '../../../src/browser/blob-source.js';
import { isFilm, openFilm } from '../../../src/formats/pictures/index.js';
import { readFilm } from '../../support/films.js';
import { avi, png, tiff } from '../../support/picture-writers.js';

/** Each plane is one pixel, which holds its number. */
const numbered = (count) => Array.from({ length: count }, (_, plane) => [plane]);
const stack = (count, first, each = () => ({})) =>
  tiff(numbered(count), 1, 1, { tags: (page) => ({ ...(page === 0 && first), ...each(page) }) });
const planesIn = ({ pictures }) => pictures.map(({ pixels }) => pixels[0]);
const timesIn = ({ pictures }) => pictures.map(({ time }) => time && Number(time.toFixed(9)));
const resolution = (x, unit = 1, y = x) => ({ 282: { ratio: [x, 1] }, 283: { ratio: [y, 1] }, 296: [unit] });
const imageJ = (count, keys, tags = resolution(4)) =>
  stack(count, { 270: `ImageJ=1.53t\nimages=${count}\n${keys.replaceAll(' ', '\n')}\n`, ...tags });
const ome = (count, pixels, inside = '<TiffData/>') =>
  stack(count, { 270: `<?xml version="1.0"?><OME><Image><Pixels ${pixels}>${inside}</Pixels></Image></OME>` });

describe('the pixel size', () => {
  test.each([
    ['microns', imageJ(1, 'unit=micron'), [0.25, 0.25]],
    ['an escaped µ', imageJ(1, 'unit=\\u00B5m'), [0.25, 0.25]],
    ['a unit for each axis', imageJ(1, 'unit=um yunit=nm', resolution(4, 1, 2)), [0.25, 0.0005]],
    [
      'OME',
      ome(1, 'PhysicalSizeX="212" PhysicalSizeXUnit="nm" PhysicalSizeY="0.3" PhysicalSizeYUnit="&#181;m"'),
      [0.212, 0.3],
    ],
    ['pixels', imageJ(1, 'unit=pixel'), undefined],
    ['exactly 1 µm', imageJ(1, 'unit=um', resolution(1)), undefined],
    ['inches', imageJ(1, 'unit=inch', resolution(72, 2)), undefined],
    ["centimetres beside ImageJ's µm", imageJ(1, 'unit=um', resolution(80_000, 3)), undefined],
    ['centimetres alone', stack(1, resolution(80_000, 3)), undefined],
  ])('from %s', async (_, bytes, size) => expect((await readFilm(bytes)).pixelSize).toEqual(size));

  test('is printed with its source, and must agree between files', async () => {
    expect((await readFilm(imageJ(1, 'unit=um'))).notes).toEqual([expect.stringMatching(/0\.25 µm.*ImageJ/)]);
    await expect(readFilm([imageJ(2, 'unit=um'), imageJ(2, 'unit=um', resolution(5))])).rejects.toThrow(
      /0\.25 µm.*0\.2\./,
    );
  });
});

describe('times', () => {
  test('come from an interval, and not from a speed of playback', async () => {
    expect(timesIn(await readFilm(imageJ(3, 'frames=3 finterval=40 tunit=ms')))).toEqual([0, 0.04, 0.08]);
    expect((await readFilm(imageJ(3, 'frames=3 fps=7'))).interval).toBeUndefined();
  });

  test("of each OME plane come before OME's increment", async () => {
    const planes = [5, 5.5, 6.1].map((time, t) => `<Plane TheT="${t}" TheZ="0" TheC="0" DeltaT="${time}"/>`);
    expect(timesIn(await readFilm(ome(3, 'SizeT="3" TimeIncrement="9"', `<TiffData/>${planes.join('')}`)))).toEqual([
      0, 0.5, 1.1,
    ]);
  });

  test('show dropped frames', async () => {
    const film = await readFilm(avi([[1], [2], null, null, [3], [4]], 1, 1));
    expect([planesIn(film), timesIn(film), film.codes]).toEqual([
      [1, 2, 3, 4],
      [0, 0.04, 0.16, 0.2],
      ['dropped-frames'],
    ]);
  });

  test('are left out where they start again', async () => {
    const clip = imageJ(2, 'frames=2 finterval=1');
    expect(timesIn(await readFilm([clip, clip]))).toEqual(Array(4).fill(undefined));
  });
});

describe('channels, slices and positions', () => {
  const record = (page) => ({
    51123: JSON.stringify({ FrameIndex: page >> 1, PositionIndex: page % 2, 'ElapsedTime-ms': 10 * page }),
  });
  const channels = '<Channel Name="GFP"/><Channel Name="RFP"/>';
  const runs = [3, 2, 1, 0].map(
    (plane, page) => `<TiffData IFD="${page}" FirstC="${plane % 2}" FirstT="${plane >> 1}"/>`,
  );

  test.each([
    ["ImageJ's channels", imageJ(4, 'channels=2 frames=2'), /2 channels/, { channel: 2 }, [1, 3]],
    ["ImageJ's slices in time", imageJ(4, 'slices=2 frames=2'), /2 slices/, { zSlice: 1 }, [0, 2]],
    ['a z-stack', imageJ(4, 'slices=4 unit=um spacing=0.5'), /4 slices/, { zSlice: 3 }, [2]],
    [
      "OME's order",
      ome(4, 'DimensionOrder="XYTCZ" SizeT="2" SizeC="2"', `${channels}<TiffData/>`),
      /\(GFP, RFP\)/,
      { channel: 'rfp' },
      [2, 3],
    ],
    [
      "OME's list of pages",
      ome(4, 'DimensionOrder="XYCTZ" SizeT="2" SizeC="2"', runs.join('')),
      /2 channels/,
      { channel: 1 },
      [3, 1],
    ],
    ["Micro-Manager's positions", stack(4, {}, record), /2 series/, { series: 2 }, [1, 3]],
    [
      "tifffile's axes",
      stack(4, { 270: '{"shape": [2, 2, 1, 1], "axes": "ZTYX"}' }),
      /2 slices/,
      { zSlice: 2 },
      [2, 3],
    ],
    ['an array of four axes', stack(4, { 270: '{"shape": [2, 2, 1, 1]}' }), /2 channels/, { channel: 2 }, [1, 3]],
  ])('%s are asked about', async (_, bytes, question, options, planes) => {
    await expect(readFilm(bytes)).rejects.toThrow(question);
    expect(planesIn(await readFilm(bytes, options))).toEqual(planes);
    expect(planesIn(await readFilm(bytes, { planesAsFrames: true }))).toEqual([0, 1, 2, 3]);
  });

  test.each(['slices=3', 'slices=3 unit=um spacing=0.25'])("ImageJ's plain stack, %s, is a film", async (keys) => {
    const film = await readFilm(imageJ(3, keys));
    expect([film.count, film.notes[0]]).toEqual([3, expect.stringMatching(/read as frames/)]);
  });

  test('one that is not there is refused', async () => {
    await expect(readFilm(imageJ(4, 'channels=2 frames=2'), { channel: 3 })).rejects.toThrow(
      /--channel is from 1 to 2/,
    );
    await expect(readFilm(stack(2), { channel: 'red' })).rejects.toThrow(/no other channels/);
  });

  test('a thumbnail is no frame', async () => {
    expect(planesIn(await readFilm(stack(3, {}, (page) => ({ 254: [Number(page === 1)] }))))).toEqual([0, 2]);
  });
});

describe('numbered pictures', () => {
  const files = (names) => names.split(' ').map((name, i) => new File([png([i], 1, 1)], `${name}.png`));

  test.each([
    ['f8 f9 f10', {}, [0, 1, 2], []],
    ['f0 f5 f10 f20', {}, [0, 1, 2, 3], ['dropped-frames']],
    ['background f1 f2', {}, [0, 1, 2], ['stray-picture']],
    ['t1_c1 t1_c2 t2_c1 t2_c2', { channel: 2 }, [1, 3], []],
    ['t1z0 t1z1 t2z0 t2z1', { zSlice: 1 }, [0, 2], []],
  ])('%s', async (names, options, planes, codes) => {
    const film = await readFilm(files(names), options);
    expect([planesIn(film), film.codes]).toEqual([planes, codes]);
  });

  test.each([
    ['t1_ch00 t1_ch01 t2_ch00 t2_ch01', /2 channels/],
    ['1_GFP 1_RFP 2_GFP 2_RFP', /\*_GFP.png and \*_RFP.png/],
    ['img_1_0 img_1_1 img_2_0 img_2_1', /count two things/],
  ])('%s are not taken for time', (names, message) => expect(readFilm(files(names))).rejects.toThrow(message));

  test('must have one size', () =>
    expect(readFilm([png([1], 1, 1), png([1, 2], 2, 1)])).rejects.toThrow(/1 × 1.*2 × 1/));
});

describe('colour', () => {
  const random = createRandom(1);
  const waves = (period) =>
    Array.from({ length: 32 * 32 }, (_, i) => 2 * Math.round(50 + 30 * Math.sin((2 * Math.PI * i) / period)));
  const [grey, other] = [waves(16), waves(32)];
  const noisy = () => grey.map((value) => Math.round(value + 40 * random.uniform()));
  const read = (...colours) =>
    readFilm(
      png(
        grey.flatMap((_, i) => colours.map((colour) => colour[i])),
        32,
        32,
        { samples: 3 },
      ),
    );

  test('that hides grey needs no option', async () => {
    const [half, none] = [0.5, 0].map((share) => grey.map((value) => share * value));
    for (const film of [await read(grey, grey, grey), await read(grey, half, none), await read(none, none, grey)])
      expect([[...film.pictures[0].pixels], film.codes]).toEqual([grey, []]);
  });

  test('from a colour camera is averaged', async () => {
    const colours = [noisy(), noisy(), noisy()];
    const film = await read(...colours);
    expect(film.pictures[0].pixels[7]).toBeCloseTo((colours[0][7] + colours[1][7] + colours[2][7]) / 3, 4);
    expect(film.codes).toEqual([]);
  });

  test('that shows different things gets a warning', async () =>
    expect((await read(grey, other, other)).codes).toEqual(['colours-differ']));
});

test('a film reads only the pictures that are asked for, and leaves no file open', async () => {
  const source = blobSource(new Blob([tiff(Array(8).fill(Array(128 * 128).fill(7)), 128, 128)]), 'film.tif');
  const { size, read } = await source.randomAccess();
  let [open, bytes] = [0, 0];
  const counted = (offset, length) => {
    bytes += length;
    return read(offset, length);
  };
  const watched = { ...source, randomAccess: async () => ++open && { size, read: counted }, close: async () => open-- };
  expect(await isFilm([watched])).toBe(true);
  const film = await openFilm([watched]);
  const { value } = await film.pictures([5, 6])[Symbol.asyncIterator]().next();
  expect([value.index, open]).toEqual([5, 1]);
  await film.close();
  expect(open).toBe(0);
  expect(bytes).toBeLessThan(size / 2);
});

test.each(['x,y\n1,2\n', 'P2 0.5 1.5\nP3 1 2\n', 'BM,x,y\n1,2,3\n4,5,6\n7,8,9\n', 'the mdat,x,y\n', ''])(
  '%j is no film',
  async (text) => {
    expect(await isFilm([blobSource(new Blob([text]), 'table')])).toBe(false);
  },
);
