/** Files that are easily taken for something else. */
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/places.js';
import { codes, csv, nested, readerIn, rowsOf, snapshots } from './samples.js';

const read = readerIn(scratchFolder());
const data = snapshots();
const bulk = snapshots(3, 20, 3);

describe('plain XYZ', () => {
  const xyz = (frames, row) => frames.map((points) => `${points.length}\n\n${rowsOf([points], row)}`).join('');

  test.each([
    ['x y z radius', bulk, (point) => [...point, 0.75].join(' ')],
    ['type x y z', bulk, (point, _, index) => [`${1 + (index % 2)}.0`, ...point].join(' ')],
    ['type x y', data, (point, _, index) => [1 + (index % 2), ...point].join(' ')],
    ['x y z', bulk, (point) => point.join(' ')],
  ])('with rows of %s', async (_, frames, row) => {
    expect(nested(await read(xyz(frames, row)))).toEqual(frames);
  });

  test('says that it guessed, where a fourth number leaves a doubt', async () => {
    expect(codes(await read(xyz(bulk, (point) => [...point, 0.75].join(' '))))).toEqual(['columns-guessed']);
  });

  test('whose first frame is a lattice is not taken to begin with types', async () => {
    const lattice = bulk[0].map(([, y, z], index) => [index % 5, y, z]);
    const text = xyz([lattice, ...bulk], (point) => [...point, 0.75].join(' '));
    await expect(read(text)).rejects.toThrow(/line 25: .*--columns x=1,y=2,z=3/);
    expect(nested(await read(text, { columns: 'x=1,y=2,z=3' }))).toEqual([lattice, ...bulk]);
  });
});

test('a list that skips columns goes by their order, even beside columns named x and y', async () => {
  const text = `frame,x,y,driftless x,driftless y\n${rowsOf(data, (point, frame) => [frame, point[1], point[0], ...point])}`;
  expect(nested(await read(text, { columns: '_,_,_,x,y' }))).toEqual(data);
});

test('frames that each lie in one plane are 2D, though the focus drifts', async () => {
  const drifting = data.map((points, frame) => points.map((point) => [...point, 0.25 * frame]));
  expect(nested(await read(csv(drifting)))).toEqual(data);
});

test('a monolayer whose z only scatters is pointed out', async () => {
  const layer = bulk.map((points) => points.map(([x, y, z]) => [x, y, z / 64]));
  expect((await read(csv(layer))).warnings).toEqual([
    { code: 'thin-layer', message: expect.stringContaining('--columns z=none') },
  ]);
});

describe('rows that return to earlier frames', () => {
  // Rattling squares, whose sites are shifted at random from frame to frame.
  const video = (shifts) =>
    shifts.map(([[dx, dy], ...rattles]) =>
      rattles.map(([x, y], i) => [((i % 16) * 4 + x / 32 + dx) % 64, ((i >> 4) * 4 + y / 32 + dy) % 64]),
    );
  const all = video(snapshots(80, 257));
  const rows = (frames) => rowsOf(frames, (point, frame) => [frame, ...point]);

  test('are piled frames if two videos were joined', async () => {
    expect(codes(await read(csv(all.slice(0, 40)) + rows(all.slice(40))))).toEqual(['piled-frames']);
  });

  test('are sound if they are other particles of the same video', async () => {
    const [even, odd] = [0, 1].map((parity) => all.map((points) => points.filter((_, i) => i % 2 === parity)));
    expect(codes(await read(csv(even) + rows(odd)))).toEqual([]);
  });
});

test('a window in pixels takes the size of the pixel on each axis', async () => {
  const { window } = await read(csv(bulk), { pixelSize: '0.125,0.25,0.5', window: '0,64px,0,64px,0,64px' });
  expect(window.size).toEqual([8, 16, 32]);
});
