/** What is said of localisation noise and motion blur. */
import type { Correction } from '../base/correction.js';
import type { Warning } from '../base/errors.js';
import { percent, rounded } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText, type Units } from '../base/units.js';
import type { PairVariance } from '../tracks/exposure.js';
import type { Motion } from '../tracks/motion.js';
import type { NoTracks } from '../tracks/tracks.js';

/** Noise and blur that matter, named for the one that prevails. */
export interface Fault extends PairVariance {
  code: 'localisation-noise' | 'motion-blur';
  motion: Motion;
  /** Whether the user gave both, and whether the exposure is known at all. */
  stated: boolean;
  known: boolean;
  /** Where the blur is too great to undo: an exposure that would do, as a share of the time between frames. */
  enough?: number;
}

/** The root of a variance of either sign. */
function rootText({ value, error }: Estimate, units: Units): string {
  const root = Math.sqrt(Math.abs(value));
  return `${rounded(root, 2)} ± ${lengthText(rounded(Math.sqrt(Math.abs(value) + error) - root, 1), units)}`;
}

export function faultRecord(units: Units, { code, motion, atWall, free, exposure, stated }: Fault): Correction {
  const axial = free[2] === undefined ? undefined : { value: free[2], error: motion.netVariance[2].error };
  const depth = axial ? `, and ${axial.value > 0 ? 'noise' : 'blur'} of ${rootText(axial, units)} in z` : '';
  const what = atWall.value > 0 ? 'localisation noise' : 'motion blur';
  return {
    name: code,
    origin: stated ? 'given' : 'measured',
    values: { netVariance: atWall, ...(axial && { netVarianceZ: axial }), exposure },
    description: `${what} of ${rootText(atWall, units)} net${depth}, ${stated ? 'from --noise and --exposure' : 'measured from the tracks'}`,
  };
}

/** `refusal` says why it was not corrected. */
export function faultWarning(units: Units, fault: Fault, refusal?: string): Warning | undefined {
  const { code, atWall, stated, known, enough } = fault;
  if (stated && !refusal && !enough) return undefined;
  const size = rootText(atWall, units);
  const sentences = [
    code === 'motion-blur'
      ? `Particles move while the shutter is open, which outweighs the localisation noise by ${size} and makes u(r) look steeper.`
      : `The localisation noise outweighs the motion blur by ${size}, which makes u(r) look softer and longer in range.`,
    refusal
      ? `It was not corrected: ${refusal}.`
      : `A fit corrects for it, and its error bars include the uncertainty of the correction. No data were dropped.`,
    !refusal && !known && fault.exposure.error > 0.1 && 'Give --exposure to make the error bars smaller.',
    blurReservation(fault),
  ];
  return { code, message: sentences.filter(Boolean).join(' ') };
}

export function blurReservation({ enough }: Fault): string | undefined {
  if (!enough) return undefined;
  return `The motion blur is too large to correct, for so steep a u(r). Film with an exposure of at most ${percent(rounded(enough, 1))} of the present time between frames, and state it with --exposure.`;
}

export function blurUnknownWarning(camera: Motion | NoTracks): Warning {
  const reason = 'reason' in camera ? camera.reason : camera.doubt;
  return {
    code: 'motion-blur',
    message: `--exposure was not used, since the blur depends on D, which could not be measured. ${reason} Blur makes u(r) look steeper.`,
  };
}

/** For noise with no blur. `doubt` is the relative error of its variance, if it is the locator's and not the user's. */
export function noiseRecord(units: Units, sizes: number[], doubt?: number): { record: Correction; warning?: Warning } {
  const size = [...(new Set(sizes).size > 1 ? sizes : [sizes[0]])].map((each) => lengthText(each, units)).join(' × ');
  const variance = (each: number): Estimate => ({ value: each ** 2, error: (doubt ?? 0) * each ** 2 });
  const record: Correction = {
    name: 'localisation-noise',
    origin: doubt ? 'measured' : 'given',
    values: {
      netVariance: variance(Math.hypot(sizes[0], sizes[1]) / Math.SQRT2),
      ...(sizes.length > 2 && { netVarianceZ: variance(sizes[2]) }),
    },
    description: `localisation noise of ${size}, ${doubt ? "by the locator's estimate" : 'from --noise'}`,
  };
  const message = `The locator estimates its own error as ${size}, which makes u(r) look softer. A fit corrects for it, and its error bars include the uncertainty of the correction. Motion blur is not corrected, since the tracks do not show it.`;
  return { record, ...(doubt && { warning: { code: 'localisation-noise', message } }) };
}
