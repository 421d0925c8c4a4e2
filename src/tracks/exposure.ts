/**
 * What noise and exposure together do to the distance of a close pair.
 *
 * An exposure t_e takes the variance b = D t_e/3 from a free particle. A pair loses less along its line of centres: its
 * mobility is only a share h of that of free particles, and a stiffness k lowers the loss by 1/(1 + 1.4 b h k).
 */
import type { Estimate } from '../base/progress.js';
import { type Motion, SIGNIFICANT } from './motion.js';
import type { PairSteps } from './pair-steps.js';

/** What is known beside the tracks. */
export interface Known {
  /** As a share of the time between frames. */
  exposure?: number;
  /** The standard deviation on each axis, and whether it may be taken as exact. */
  noise?: { sizes: number[]; exact: boolean };
}

/** Variances are those of one particle along one axis. They are positive where noise prevails, and negative where blur does. */
export interface PairVariance {
  exposure: Estimate;
  /** h, for pairs that meet. */
  mobility: number;
  /** For pairs that no force holds, on each axis. */
  free: number[];
  /** What a stiff force adds to that, along the line of centres. */
  stiff: { r: number[]; variance: number[] };
  /** The two together where particles meet, in x and y. */
  atWall: Estimate;
}

/** A locator's own figure for the variance of its noise is good to about this share. */
export const STATED_NOISE = 0.4;

/**
 * The tracks set only the least exposure. A longer one needs more noise to hide it, so it is taken to be ever less likely,
 * and this is the mean of that triangle, and the RMS distance from there of an even spread.
 */
const HIDDEN = { mean: 1 / 3, error: 1 / 3 };

/** Noise that the tracks do not show is at most this share of the distance at which particles meet. */
const MOST_HIDDEN = 0.025;

/** Spheres near contact, between walls or not, have about this share of their mobility. It counts where pairs are few. */
const USUAL_MOBILITY = { value: 0.85, error: 0.15 };

/** What the expansion in t_e leaves out, and the width of the band in which h is measured, as a share of the blur. */
const MODEL_ERROR = 0.06;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

function exposureOf(
  { netVariance: [net], diffusion: [{ value: D }] }: Motion,
  contact: number,
  { exposure, noise }: Known,
): Estimate {
  if (exposure !== undefined) return { value: exposure, error: 0 };
  const least = clamp((-3 * net.value) / D, 0, 1);
  const room = Math.min(1 - least, (3 * (MOST_HIDDEN * contact) ** 2) / D);
  const unknown = { value: least + HIDDEN.mean * room, error: HIDDEN.error * room };
  if (!noise) return unknown;
  const variance = noise.sizes[0] ** 2;
  const error = (3 * Math.hypot(net.error, noise.exact ? 0 : STATED_NOISE * variance)) / D;
  return error < unknown.error ? { value: clamp((3 * (variance - net.value)) / D, 0, 1), error } : unknown;
}

/**
 * Less what the camera adds, the mean square step over n frames is m_n, with 1/m_n = 1/(2 D h n) + k/2. That holds to
 * second order in a harmonic well, so two lags give h.
 */
function mobilityOf({ squares }: PairSteps, D: number, added: (mobility: number) => number): Estimate {
  let measured = USUAL_MOBILITY;
  // What the camera adds depends on h only weakly.
  for (let round = 0; round < 8; round++) {
    const [one, two] = squares.map(({ value }) => value - 2 * added(clamp(measured.value, 0.1, 1.2)));
    const value = 1 / (4 * D * (1 / one - 1 / two));
    measured = {
      value,
      error: 4 * D * value ** 2 * Math.hypot(squares[0].error / one ** 2, squares[1].error / two ** 2),
    };
  }
  if (!(measured.value > 0 && measured.error > 0)) return USUAL_MOBILITY;
  const trust = 1 / (1 + (measured.error / USUAL_MOBILITY.error) ** 2);
  return {
    value: clamp(trust * measured.value + (1 - trust) * USUAL_MOBILITY.value, 0.1, 1.2),
    error: measured.error * Math.sqrt(trust),
  };
}

/** Where frames are far apart the tracks say little of the noise, and it is then taken to be small. */
function plausible({ value, error }: Estimate, contact: number): Estimate {
  const trust = value > SIGNIFICANT * error ? 1 : 1 / (1 + (error / (MOST_HIDDEN * contact) ** 2) ** 2);
  return { value: Math.max(0, trust * value), error: error * Math.sqrt(trust) };
}

export function pairVarianceOf(motion: Motion, pairs: PairSteps, contact: number, known: Known): PairVariance {
  const exposure = exposureOf(motion, contact, known);
  const { diffusion, netVariance } = motion;
  const stated = known.exposure !== undefined && known.noise?.exact ? known.noise.sizes : undefined;
  const blurs = diffusion.map(({ value }) => (Math.max(0, value) * exposure.value) / 3);
  const measured = netVariance.map(({ value, error }, axis) => ({ value: value + blurs[axis], error }));
  const variances = stated
    ? stated.map((size) => ({ value: size ** 2, error: 0 }))
    : measured.map((each) => (known.exposure === undefined ? each : plausible(each, contact)));
  const noises = variances.map(({ value }) => value);
  const [D, blur, noise] = [diffusion.map(({ value }) => value), blurs, noises].map(
    (each) => each.reduce((total, own) => total + own) / each.length,
  );
  const mobility = mobilityOf(pairs, D, (h) => noise - blur * h);
  const h = mobility.value;
  const kept = pairs.shells.map(({ square }) => {
    const stiffness = 2 / Math.max(square - 2 * (noise - blur * h), 0.1 * D * h) - 1 / (D * h);
    return 1 / (1 + 1.4 * blur * h * Math.max(0, stiffness));
  });
  const inWall = pairs.shells.map(({ r, count }, k) => (r < contact || k === 0 ? count : 0));
  const weight = inWall.reduce((total, count) => total + count, 0);
  const held = weight > 0 ? inWall.reduce((total, count, k) => total + count * kept[k], 0) / weight : 1;
  const lost = blurs[0] * h * held;
  // A longer exposure at the same s² brings more noise, and a pair loses only a part of that again.
  const hidden = (exposure.error * diffusion[0].value * (1 - h * held ** 2)) / 3;
  const ofDiffusion = (lost * diffusion[0].error) / diffusion[0].value;
  return {
    exposure,
    mobility: h,
    free: noises.map((own, axis) => own - blurs[axis] * h),
    stiff: { r: pairs.shells.map(({ r }) => r), variance: kept.map((share) => blur * h * (1 - share)) },
    atWall: {
      value: noises[0] - lost,
      error: Math.hypot(variances[0].error, ofDiffusion, hidden, blurs[0] * held * mobility.error, MODEL_ERROR * lost),
    },
  };
}
