import type { Warning } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { lengthText } from '../base/units.js';
import { type Frames, spacingOf } from '../frames/frames.js';
import { clearVariances, type Motion } from '../tracks/motion.js';

/** Estimates from a few stuck particles or a short stretch of tracks are good to about this factor. */
const AGREEMENT = 1.3;
/** An error below this many mean spacings is far below any microscope's, and is the rounding of the numbers in the file. */
const ROUNDING = 3e-4;

interface Clues {
  given?: number[];
  motion?: Motion;
  /** The standard deviation of stuck particles on each axis. */
  scatter?: number[];
  /** Less noise than this does not matter. */
  least?: number;
}

/** Mentions a localisation error that was not corrected, as the tracks, the stuck particles or the file suggest it, unless `given` agrees. */
export function noiseLevel(frames: Frames, clues: Clues = {}): Warning | undefined {
  const { given, motion, scatter, least = ROUNDING * spacingOf(frames) } = clues;
  const scattered = scatter && perAxis(Math.hypot(scatter[0], scatter[1]) / Math.SQRT2, scatter[2]);
  const measured = [
    { noise: motion && noiseOf(motion), from: 'successive steps of the tracks (motion blur would hide some)' },
    { noise: scattered, from: 'the scatter of stuck particles (any real motion adds to it)' },
  ].flatMap(({ noise, from }) => (noise && Math.max(...noise) > least ? { noise, from } : []));
  const stated = frames.source?.locator?.noise ?? frames.source?.noiseEstimate ?? 0;
  const estimates = [...measured, ...(stated > least ? [{ noise: [stated], from: "the file's own estimate" }] : [])];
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
      `Use the first value, which is measured on the ${measured.length > 1 ? 'moving particles' : 'positions themselves'}.`,
    given
      ? `The given --noise disagrees: unless you have measured it, use ${best}.`
      : `Such noise makes u(r) look softer and longer in range. ${motion && noiseOf(motion) ? 'A fit corrects for it where it matters' : `To correct for it in a fit, add ${best}`}.`,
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

/** σ, or σ on each axis where z differs; nothing unless the noise is clear. */
function noiseOf(motion: Motion): number[] | undefined {
  const [lateral, , axial] = clearVariances(motion).map((value) => Math.sqrt(Math.max(0, value)));
  return lateral && !motion.doubt ? perAxis(lateral, axial) : undefined;
}
