import type { Warning } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { type Frames, frameCount, positionCount, spacingOf } from '../frames/frames.js';

/** Estimates from a few stuck particles or a short stretch of tracks are good to about this factor. */
const AGREEMENT = 1.3;
/** An error below this many mean spacings is far below any microscope's, and is the rounding of the numbers in the file. */
const ROUNDING = 3e-4;

/**
 * Mentions the localisation error that the tracks, the stuck particles or the file suggest, unless `given` agrees with it.
 * `scatter` is the standard deviation of stuck particles on each axis.
 */
export function noiseLevel(frames: Frames, given?: number[], scatter?: number[]): Warning | undefined {
  const scattered = scatter && perAxis(Math.hypot(scatter[0], scatter[1]) / Math.SQRT2, scatter[2]);
  const measured = [
    { noise: noiseFromTracks(frames), from: 'successive steps of the tracks (motion blur would hide some)' },
    { noise: scattered, from: 'the scatter of stuck particles (any real motion adds to it)' },
  ].flatMap(({ noise, from }) => (noise && noise[0] > ROUNDING * spacingOf(frames) ? { noise, from } : []));
  const stated = frames.source?.noiseEstimate;
  const estimates = [...measured, ...(stated ? [{ noise: [stated], from: "the file's own estimate" }] : [])];
  if (estimates.length === 0) return undefined;
  const trusted = (measured.length > 0 ? measured : estimates).map(({ noise }) => noise);
  if (given && liesAmong(given, trusted)) return undefined;

  const seen = estimates.map(({ noise: [x, , z], from }) => {
    const text = (value: number): string => lengthText(rounded(value, 2), frames);
    return `about ${text(x)} ${z ? `in x and y and ${text(z)} in z` : 'on each axis'}, from ${from}`;
  });
  const best = `--noise ${estimates[0].noise.map((value) => rounded(value, 2))}`;
  const advice = [
    estimates.length > 1 &&
      `Prefer the first, which is measured on the ${measured.length > 1 ? 'moving particles' : 'positions themselves'}.`,
    given
      ? `The given --noise disagrees: unless you have measured it, use ${best}.`
      : `Such noise makes u(r) look softer and longer in range. To correct for it in a fit, add ${best}.`,
  ].filter(Boolean);
  return {
    code: 'localisation-noise',
    message: `The localisation error is ${seen.join('; or ')}. No data were dropped. ${advice.join(' ')}`,
  };
}

/** On each axis that any estimate speaks of by itself. One value stands for x. */
function liesAmong(given: number[], estimates: number[][]): boolean {
  return [0, 1, 2].every((axis) => {
    const [value, known] = [given[axis] ?? given[0], estimates.flatMap((noise) => noise[axis] ?? [])];
    return known.length === 0 || (value > Math.min(...known) / AGREEMENT && value < Math.max(...known) * AGREEMENT);
  });
}

/** One value, or one for each axis where z differs. */
function perAxis(lateral: number, axial?: number): number[] {
  // A smaller difference is within the scatter of the estimates.
  return axial && Math.abs(Math.log(axial / lateral)) > 0.3 ? [lateral, lateral, axial] : [lateral];
}

/** Sums of products of steps that are 0, 1 and 2 frames apart, for x and y together and for z. */
interface StepSums {
  count: number;
  lateral: number[];
  axial: number[];
}

/**
 * Noise of variance σ² adds −σ² to the covariance C₁ of successive steps, and nothing to C₂, that of steps two apart.
 * Collisions make both negative (C₁ ≈ 1.5 C₂), and drift makes both positive (C₁ = C₂), so C₂ gives their share of C₁.
 * Returns σ, or σ on each axis where z differs; nothing unless the noise is clear.
 */
function noiseFromTracks(frames: Frames): number[] | undefined {
  const sums = sumSteps(frames);
  if (!sums) return undefined;
  const noiseOf = (products: number[], count: number): number | undefined => {
    const [c0, c1, c2] = products.map((sum) => sum / count);
    const variance = (c2 < 0 ? 1.5 * c2 : c2) - c1;
    // Each covariance has the error C₀/√count, and √(1 + 1.5²) = 1.8.
    const error = (1.8 * c0) / Math.sqrt(count);
    const clear = variance > Math.max(4 * error, 0.02 * c0) && -c1 > -3 * c2;
    // Long steps meet many neighbours, and a particle that only rattles in a cage has C₁ = −C₀/2, as pure noise has.
    const diffusing = c0 < (0.07 * spacingOf(frames)) ** 2 && -c1 < 0.4 * c0;
    return clear && diffusing ? Math.sqrt(variance) : undefined;
  };
  const lateral = noiseOf(sums.lateral, 2 * sums.count);
  const axial = frames.dimension === 3 ? noiseOf(sums.axial, sums.count) : undefined;
  return lateral ? perAxis(lateral, axial) : undefined;
}

/** Follows the tracks through a stretch of frames in the middle; in very large frames, every n-th track. */
function sumSteps(frames: Frames): StepSums | undefined {
  const { tracks, offsets, coordinates, dimension } = frames;
  if (!tracks || frameCount(frames) < 4) return undefined;
  const wanted = Math.min(Math.max(16_000, positionCount(frames) / 8), 50_000);
  const perFrame = positionCount(frames) / frameCount(frames);
  const length = Math.min(frameCount(frames), Math.max(10, Math.ceil(wanted / perFrame)));
  const every = Math.max(1, Math.round((length * perFrame) / wanted));
  const start = (frameCount(frames) - length) >> 1;
  // A longer step is a wrong link, or has crossed a periodic boundary.
  const longest = (0.3 * spacingOf(frames)) ** 2;

  const sums: StepSums = { count: 0, lateral: [0, 0, 0], axial: [0, 0, 0] };
  /** Each track's latest frame, the number of steps in a row up to it, and its last three positions. */
  const paths = new Map<number, { frame: number; steps: number; a: number; b: number; c: number }>();
  let balance = 0;
  const follow = (frame: number): void => {
    for (let position = offsets[frame]; position < offsets[frame + 1]; position++) {
      const track = tracks[position];
      if (track < 0 || track % every !== 0) continue;
      const d = position * dimension;
      const path = paths.get(track);
      if (!path) {
        paths.set(track, { frame, steps: 0, a: d, b: d, c: d });
        continue;
      }
      const { a, b, c } = path;
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) squared += (coordinates[d + axis] - coordinates[c + axis]) ** 2;
      balance += squared < longest ? 1 : -1;
      path.steps = path.frame === frame - 1 && squared < longest ? path.steps + 1 : 0;
      path.frame = frame;
      path.a = b;
      path.b = c;
      path.c = d;
      if (path.steps < 3) continue;
      sums.count++;
      for (let axis = 0; axis < dimension; axis++) {
        const products = axis < 2 ? sums.lateral : sums.axial;
        const step = coordinates[d + axis] - coordinates[c + axis];
        products[0] += step * step;
        products[1] += step * (coordinates[c + axis] - coordinates[b + axis]);
        products[2] += step * (coordinates[b + axis] - coordinates[a + axis]);
      }
    }
  };
  // Mostly long steps mean that the frames are not a video.
  for (let frame = start; frame < start + length && balance > -100; frame++) follow(frame);
  return sums.count >= 100 && balance > 0 ? sums : undefined;
}
