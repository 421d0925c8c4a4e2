/** Notices rows that are grouped into frames wrongly: many snapshots piled into one, or a frame for every row. */
import type { Warning } from '../errors.js';
import { type Frames, frameCount, positionCount } from './frames.js';
import { volumeOf } from './window.js';

/** The most positions that are looked at. */
const SAMPLE = 20_000;

/** The distance for the test is that within which an ideal gas has this many pairs. */
const IDEAL_PAIRS = 60;

/** The share of the first frame's tracked positions whose track has already appeared in it. */
function repeatedShare({ tracks, offsets }: Frames): number {
  const known = tracks?.subarray(0, Math.min(offsets[1], SAMPLE)).filter((track) => track >= 0) ?? [];
  return known.length < 10 ? 0 : 1 - new Set(known).size / known.length;
}

/**
 * Whether the particles of the only frame overlap freely. Real particles keep apart, g(0) = 0, whereas F snapshots
 * laid over each other have g(0) ≥ 1 − 1/F. The test is g > 0.4 below a small part of the mean spacing.
 */
function overlapsFreely(frames: Frames): boolean {
  const { coordinates, dimension, window } = frames;
  const total = positionCount(frames);
  const step = Math.ceil(total / SAMPLE);
  const sample = Array.from({ length: Math.floor(total / step) }, (_, index) => index * step * dimension);
  const count = sample.length;
  const idealPairs = Math.min(IDEAL_PAIRS, count / 20);
  if (idealPairs < 10) return false;
  const ball = (2 * idealPairs * volumeOf(window)) / count ** 2;
  const radius = dimension === 2 ? Math.sqrt(ball / Math.PI) : Math.cbrt((0.75 * ball) / Math.PI);

  const axis = window.size.indexOf(Math.max(...window.size));
  sample.sort((a, b) => coordinates[a + axis] - coordinates[b + axis]);
  let pairs = 0;
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count && coordinates[sample[j] + axis] - coordinates[sample[i] + axis] < radius; j++) {
      let squared = 0;
      for (let k = 0; k < dimension; k++) squared += (coordinates[sample[i] + k] - coordinates[sample[j] + k]) ** 2;
      if (squared < radius ** 2 && ++pairs > 0.4 * idealPairs) return true;
    }
  }
  return false;
}

/** `unframed` means that the data may have lost their division into frames, as a table can. */
export function groupingWarnings(frames: Frames, unframed: boolean): Warning[] {
  const total = positionCount(frames);
  const remedy = 'Name the frame column with --columns frame=NAME, or give one file a frame.';
  if (total > 2 && frameCount(frames) === total) {
    return [{ code: 'lone-particles', message: `Each of the ${total} frames holds one position only. ${remedy}` }];
  }
  let seen: string | undefined;
  if (repeatedShare(frames) > 0.25) seen = 'The same tracks appear several times in one frame';
  else if (unframed && frameCount(frames) === 1 && overlapsFreely(frames)) {
    seen = `All ${total} positions form one frame, and they overlap freely`;
  }
  if (!seen) return [];
  const message = `${seen}. These look like many snapshots piled into one, which hides the interaction. ${remedy}`;
  return [{ code: 'piled-frames', message }];
}
