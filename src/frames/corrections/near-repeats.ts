/**
 * Leaves out frames that repeat the one before but for the noise of compression, as a video converter makes them. Their
 * steps of nearly zero would corrupt what the tracks say of the camera. The labels stay, so each leaves a gap in time.
 */
import { sum } from '../../base/numbers.js';
import { type Frames, frameCount, isSimulated, spacingOf } from '../frames.js';
import { copySelection } from '../select.js';
import { withCorrection } from './record.js';

/** The particles that are sought in the next frame. With fewer, all their steps could be short by chance. */
const PROBES = { most: 16, fewest: 12 };

/**
 * A frame is a repeat if two thirds of its steps are shorter than this share of what two thirds of an ordinary frame's
 * are longer than. For Brownian steps that is 0.3 of their size.
 */
const SHORT = 0.4;

/** An ordinary frame is the one of this rank among so many before it, or after it, by the length of their steps. */
const ORDINARY = { rank: 3, among: 24 };

/** Beyond this many mean spacings, the nearest position may be another particle's. */
const LONGEST_STEP = 0.2;

/** Frames that differ by more count as this many spacings apart, so that short bursts of video are not taken for repeats. */
const UNRELATED = 0.025;

/** Fewer repeats than these are chance, or change nothing. */
const FEWEST = { count: 2, share: 0.005 };

/** Where more of the ordinary steps are exactly zero, the positions are rounded too coarsely to tell. */
const MOST_ZEROS = 0.1;

/** A long film is first looked at in so many stretches of so many frames, where even the fewest repeats would show. */
const FIRST_LOOK = { stretches: 30, length: 24 };

interface Steps {
  /** A third of the steps are below `lower`, and a third above `upper`. */
  lower: number;
  upper: number;
  zeros: number;
}

export function dropNearRepeats(frames: Frames): Frames {
  if (isSimulated(frames) || !mayRepeat(frames)) return frames;
  const total = frameCount(frames);
  const spacing = spacingOf(frames);
  const steps = Array.from({ length: total }, (_, frame) => (frame > 0 ? stepsInto(frames, frame) : undefined));
  const lowers = Float64Array.from(steps, (own) => (own ? lowerOf(own, spacing) : 0));
  const usual = lowers.toSorted()[Math.floor(total * (1 - 1 / ORDINARY.among))];
  const isRepeat = steps.map(
    (own, frame) => own !== undefined && own.upper < SHORT * usual && own.upper < SHORT * ordinaryNear(lowers, frame),
  );
  const kept = [...isRepeat.keys()].filter((frame) => !isRepeat[frame]);
  const count = total - kept.length;
  if (count < Math.max(FEWEST.count, FEWEST.share * total)) return frames;
  if (sum(kept.map((frame) => steps[frame]?.zeros ?? 0)) > MOST_ZEROS * kept.length) return frames;

  const message =
    `${count} of ${total} frames repeat the one before, but for shifts far smaller than a step, and were left out. The first is frame ${frames.labels[isRepeat.indexOf(true)]}. ` +
    'A converter does that when it changes the frame rate of a compressed video: use the original if you have it. --keep-repeats keeps them.';
  return withCorrection(
    copySelection(frames, kept),
    {
      name: 'repeated-frames',
      origin: 'measured',
      values: { frames: { value: count, error: 0 } },
      description: `${count} repeated frames, which were left out`,
    },
    { code: 'repeated-frames', message },
  );
}

/** Whether any frame in a few stretches of a long film has steps that are short beside the longer ones there. */
function mayRepeat(frames: Frames): boolean {
  const total = frameCount(frames);
  const { stretches, length } = FIRST_LOOK;
  if (total < 2 * stretches * length) return true;
  const steps = Array.from({ length: stretches * length }, (_, k) =>
    stepsInto(frames, 1 + Math.floor((Math.floor(k / length) * total) / stretches) + (k % length)),
  ).filter((own) => own !== undefined);
  const spacing = spacingOf(frames);
  const lowers = Float64Array.from(steps, (own) => lowerOf(own, spacing)).sort();
  const usual = lowers[Math.floor(lowers.length * (1 - 1 / ORDINARY.among))];
  return steps.some(({ upper }) => upper < SHORT * usual);
}

function lowerOf({ lower }: Steps, spacing: number): number {
  return lower < LONGEST_STEP * spacing ? lower : UNRELATED * spacing;
}

/** From some positions of the frame before to the nearest in this one. A grid would cost more than so few searches. */
function stepsInto({ coordinates, dimension, offsets }: Frames, frame: number): Steps | undefined {
  const [before, first, end] = [offsets[frame - 1], offsets[frame], offsets[frame + 1]];
  const count = Math.min(PROBES.most, first - before);
  if (count < PROBES.fewest) return undefined;
  const steps = new Float64Array(count);
  for (let probe = 0; probe < count; probe++) {
    const row = Math.floor(((probe + 0.5) * (first - before)) / count);
    const own = (before + row) * dimension;
    const x = coordinates[own];
    let least = Infinity;
    for (let at = first * dimension; at < end * dimension; at += dimension) {
      let squared = (coordinates[at] - x) * (coordinates[at] - x);
      if (squared >= least) continue;
      for (let axis = 1; axis < dimension; axis++) squared += (coordinates[at + axis] - coordinates[own + axis]) ** 2;
      if (squared < least) least = squared;
    }
    steps[probe] = Math.sqrt(least);
  }
  steps.sort();
  const third = Math.floor(count / 3);
  return { lower: steps[third], upper: steps[count - 1 - third], zeros: (steps.lastIndexOf(0) + 1) / count };
}

/** The lesser of the two sides, so that a slow video is not measured against a fast one that follows it. */
function ordinaryNear(lowers: Float64Array, frame: number): number {
  const { rank, among } = ORDINARY;
  const starts = [frame - among, frame + 1].map((start) => Math.max(0, Math.min(start, lowers.length - among)));
  const [before, after] = starts.map(
    (start) =>
      lowers
        .slice(start, start + among)
        .sort()
        .at(-rank) ?? 0,
  );
  return Math.min(before, after);
}
