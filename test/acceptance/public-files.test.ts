import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { summarise } from '../../src/analyses/result.js';
import { readFrames } from '../../src/node/read-frames.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';

/** Frames, positions, dimension, and the sides of the box if there is one. */
const FILES = {
  '2d_triclinic.atom': [1, 8192, 2, [97.5991, 97.5991]],
  '2ddump.u.atom': [10, 10_000, 2, [28.8675, 28.8675]],
  'bulk-water-trackpy.csv.gz': [150, 48_159, 2],
  'bulk-water.csv': [300, 126_832, 2],
  'detect_best_pos_repr.lammpstrj': [5, 4276, 3, [60, 60, 250]],
  'extended.xyz': [3, 262, 3, [8.4312, 14.5042, 14.91]],
  'freud-lj.gsd': [10, 10_000, 3, [20, 20, 20]],
  'freud-v2.gsd': [4, 4000, 3, [10.7722, 10.7722, 10.7722]],
  'mixture-2d.atom': [10, 10_000, 2, [28.8675, 28.8675]],
  'mosaic_tracks.csv': [50, 181, 2],
  'no-box.gsd': [1, 4, 3, [1, 1, 1]],
  'pandas-fixed.h5': [2, 55, 2],
  'spaces.xyz': [1, 64, 3],
  'structured.npy': [9, 21, 2],
  'tracks.mat': [88, 274, 2],
  'tracks.trc': [88, 274, 2],
  'trajectory.xyz': [2, 18, 3],
};

describe.skipIf(!hasSharedData)("other people's files", () => {
  const folder = join(SHARED_DATA, 'public');

  test('are all listed', () => {
    expect(
      readdirSync(folder)
        .filter((name) => name.includes('.'))
        .sort(),
    ).toEqual(Object.keys(FILES));
  });

  test.each(Object.entries(FILES))('%s', async (name, [frames, positions, dimension, box]) => {
    const data = summarise(await readFrames(join(folder, name)));
    expect(data).toMatchObject({ frames, positions, dimension, source: { windowFrom: box ? 'file' : 'extent' } });
    if (box) expect(data.window.size).toEqual(box.map((side) => expect.closeTo(side, 3)));
  });

  test('the same tracks, as MATLAB data and as text with another order of columns, agree', async () => {
    const [binary, text] = await Promise.all(
      ['tracks.mat', 'tracks.trc'].map((name) => readFrames(join(folder, name))),
    );
    expect([binary.labels, binary.tracks]).toEqual([text.labels, text.tracks]);
    expect([...binary.coordinates]).toEqual([...text.coordinates].map((value) => expect.closeTo(value, 4)));
  });
});
