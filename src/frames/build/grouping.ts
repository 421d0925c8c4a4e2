/** Notices rows that are grouped into frames wrongly: many snapshots piled into one, or a frame for every row. */
import type { Warning } from '../../base/errors.js';
import { sum } from '../../base/numbers.js';
import { type Frames, frameCount, positionCount } from '../frames.js';
import { ballVolume, volumeOf } from '../window/window.js';
import { arePiled, type Grouped } from './exclusion.js';

/** The most positions that are looked at. */
const SAMPLE = 20_000;
/** Enough for a first look, which every table gets. */
const FIRST_LOOK = 1500;

/** The distance for the test is that within which an ideal gas has this many pairs. */
const IDEAL_PAIRS = 60;

/** A video that was joined to another gives at least this many rows of a frame in succession. */
const SHORTEST_RUN = 5;

/** The share of the first frame's tracked positions whose track has already appeared in it. */
function repeatedShare({ tracks, offsets }: Frames): number {
  const known = tracks?.subarray(0, Math.min(offsets[1], SAMPLE)).filter((track) => track >= 0) ?? [];
  return known.length < 10 ? 0 : 1 - new Set(known).size / known.length;
}

/**
 * g(r) below a small part of the mean spacing, in the first frames; 0 if they hold too few positions to tell. Real
 * particles keep apart, g(0) = 0, whereas F snapshots laid over each other have g(0) ≥ 1 − 1/F.
 */
function overlapOf(frames: Frames, most = SAMPLE): number {
  const { offsets, dimension, window } = frames;
  const samples: number[][] = [];
  for (let frame = 0; frame < frameCount(frames) && offsets[frame] < most; frame++) {
    const count = offsets[frame + 1] - offsets[frame];
    const step = Math.ceil(count / most);
    samples.push(Array.from({ length: Math.floor(count / step) }, (_, k) => (offsets[frame] + k * step) * dimension));
  }
  const counts = samples.map(({ length }) => length);
  const idealPairs = Math.min(IDEAL_PAIRS, sum(counts) / 20);
  if (idealPairs < 10) return 0;
  const ball = (2 * idealPairs * volumeOf(window)) / sum(counts.map((count) => count ** 2));
  const radius = (ball / ballVolume(dimension, 1)) ** (1 / dimension);
  return sum(samples.map((sample) => pairsWithin(frames, sample, radius, idealPairs))) / idealPairs;
}

/** Counts up to `most` pairs among the positions whose coordinates start at the places in `sample`. */
function pairsWithin(
  { coordinates, dimension, window }: Frames,
  sample: number[],
  radius: number,
  most: number,
): number {
  const axis = window.size.indexOf(Math.max(...window.size));
  sample.sort((a, b) => coordinates[a + axis] - coordinates[b + axis]);
  let pairs = 0;
  for (let i = 0; i < sample.length && pairs < most; i++) {
    const end = coordinates[sample[i] + axis] + radius;
    for (let j = i + 1; j < sample.length && coordinates[sample[j] + axis] < end; j++) {
      let squared = 0;
      for (let k = 0; k < dimension; k++) squared += (coordinates[sample[i] + k] - coordinates[sample[j] + k]) ** 2;
      if (squared < radius ** 2) pairs++;
    }
  }
  return pairs;
}

/** Whether a closer look for piled videos is worth its time. Two give 0.5. */
export function mayBePiled(frames: Frames): boolean {
  return overlapOf(frames, FIRST_LOOK) > 0.2;
}

/** The first and the last fifth of the rows of each of the first frames. Sorting by frame leaves them in different videos. */
function endsOf(frames: Frames): Grouped[] {
  const { coordinates, offsets, dimension } = frames;
  const points = (from: number, count: number) =>
    Array.from({ length: count }, (_, k) => [
      ...coordinates.subarray((from + k) * dimension, (from + k + 1) * dimension),
    ]);
  const ends: Grouped[] = [];
  for (let frame = 0, taken = 0; frame < frameCount(frames) && taken < SAMPLE; frame++) {
    const count = Math.min(SAMPLE, Math.ceil((offsets[frame + 1] - offsets[frame]) / 5));
    ends.push([points(offsets[frame], count), points(offsets[frame + 1] - count, count)]);
    taken += 2 * count;
  }
  return ends;
}

/**
 * `unframed` means that the data may have lost their division into frames, as a table can. `returns` is how often the
 * rows went back to an earlier frame.
 */
export function groupingWarnings(frames: Frames, unframed: boolean, returns: number): Warning[] {
  const total = positionCount(frames);
  const remedy = 'Name the frame column with --columns frame=NAME, or give one file a frame.';
  if (total > 2 && frameCount(frames) === total) {
    return [
      {
        code: 'lone-particles',
        message: `Each of the ${total} frames holds one position only. ${remedy} If each file holds one track, add --pieces join.`,
      },
    ];
  }
  // Rows in the order of their tracks also go back, but one at a time.
  const joined = returns > 0 && total > SHORTEST_RUN * (frameCount(frames) + returns);
  // Types that ignore each other would look the same, so only one type is judged by the order of its rows.
  const mayBeSorted = unframed && !frames.types && frameCount(frames) > 1;
  // Two piled snapshots give 0.5. The limits leave room for the noise of so few pairs.
  if (joined ? overlapOf(frames) > 0.3 : mayBeSorted && mayBePiled(frames) && arePiled(endsOf(frames))) {
    const seen = joined
      ? 'The frame numbers start again, and the particles that share a number overlap freely'
      : 'The first rows of each frame overlap freely with its last rows, though not with each other';
    const message =
      `${seen}. These look like several ` +
      'videos piled onto each other, which hides the interaction. Name the column that tells them apart with --columns video=NAME, or give each as a file of its own; if they are tables in one file, add --pieces apart.';
    return [{ code: 'piled-frames', message }];
  }
  let seen: string | undefined;
  if (repeatedShare(frames) > 0.25) seen = 'The same tracks appear several times in one frame';
  else if (unframed && frameCount(frames) === 1 && overlapOf(frames) > 0.4) {
    seen = `All ${total} positions form one frame, and they overlap freely`;
  }
  if (!seen) return [];
  const message = `${seen}. These look like many snapshots piled into one, which hides the interaction. ${remedy}`;
  return [{ code: 'piled-frames', message }];
}
