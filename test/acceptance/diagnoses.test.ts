import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dataWarnings } from '../../src/diagnose/data-warnings.js';
import { sampleWarnings } from '../../src/diagnose/sample-warnings.js';
import { findStuck } from '../../src/diagnose/stuck-particles.js';
import { selectFrames } from '../../src/frames/select.js';
import { readFrames } from '../../src/node/read-frames.js';
import { hasSharedData, SHARED_DATA } from '../support/places.js';

const read = (file, options = {}) => readFrames(join(SHARED_DATA, file), options);

describe.skipIf(!hasSharedData)('diagnoses', () => {
  test('the video has one stuck particle, track 899, and 30 nm of noise', async () => {
    const frames = await read('simulated/video.csv.gz', { pixelSize: 0.212 });
    const truth = Uint32Array.from(frames.tracks.keys()).filter((position) => frames.tracks[position] === 899);
    for (const tracks of [frames.tracks, undefined, frames.tracks.map((_, row) => row)]) {
      const stuck = findStuck({ ...frames, tracks }, 2.4);
      expect(stuck.sites).toHaveLength(1);
      expect(stuck.positions).toEqual(truth);
      const warnings = dataWarnings({ ...frames, tracks }, 2.4);
      expect(warnings.map(({ code }) => code)).toEqual(['localisation-noise', 'stuck-particles']);
      expect(Number(/about ([\d.]+\d)/.exec(warnings[0].message)[1])).toBeCloseTo(0.03, 2);
    }
    expect(findStuck(frames, 2.4).warning.message).toContain('track 899');
  });

  test.each([
    ['simulated/repulsive.csv', 11],
    ['simulated/attractive.csv', 1.6],
    ['simulated/dense.lammpstrj', 2.3],
    ['simulated/bulk.csv', 3.1],
    ['simulated/hard-core.csv', 1.58],
    ['public/bulk-water.csv', 8],
  ])('%s raises nothing, whole or in part', async (file, core) => {
    const whole = await read(file);
    for (const count of [1, 5, 20, 60, whole.labels.length]) {
      const frames = selectFrames(whole, { frameRange: `:${whole.labels[count - 1]}` });
      expect(findStuck(frames, core).sites).toEqual([]);
      expect(sampleWarnings(frames)).toEqual([]);
    }
  });

  test('the mixture has several types until one is selected', async () => {
    const frames = await read('public/mixture-2d.atom');
    expect(sampleWarnings(frames).map(({ code }) => code)).toEqual(['several-types']);
    expect(sampleWarnings(selectFrames(frames, { type: '1' }))).toEqual([]);
    expect(findStuck(frames, 0.8).sites).toEqual([]);
  });
});
