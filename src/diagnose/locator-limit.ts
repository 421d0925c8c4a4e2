/** Whether the hole in g(r) is the locator's, which keeps only one of two close spots, and not the particles' own. */
import type { Warning } from '../base/errors.js';
import { percent, rounded } from '../base/numbers.js';
import type { Estimate } from '../base/progress.js';
import { lengthText } from '../base/units.js';
import { densityOf, type Frames, isSimulated, positionCount } from '../frames/frames.js';
import { ballVolume } from '../frames/window/window.js';
import type { Survey } from '../measure/survey.js';
import type { Vanishing } from './vanishing.js';

export interface LocatorLimit {
  /** False where the evidence cannot tell it from a hard core. */
  sure: boolean;
  warning: Warning;
}

/** At a locator's limit about 10% of the particles within a step of it vanish in each frame. This many more than elsewhere count. */
const MEETING = { excess: 0.04, errors: 5, fewest: 10 };

/**
 * The peak is measured out to so many diameters, where its mean height is this `share` of that at contact. Dropping one of
 * each close pair leaves about 0.4 of it, so the line `dividing` the two is halfway from there.
 */
const PEAK = { reach: 1.2, share: 0.8, dividing: 0.7, errors: 3 };

/** Beyond the peak, out to so many diameters, g(r) is this near to 1 unless the particles interact. */
const LEVEL = { reach: 1.8, within: 0.1 };

/** A mask is at least so many pixels wide. A distance is whole within so many pixels, if its error allows. */
const PIXELS = { fewest: 4, least: 0.01, most: 0.1 };

/** A step at this many times `--diameter` is not contact, and one within this share of it is. */
const DIAMETER = { beyond: 1.2, within: 0.05 };

export function findLocatorLimit(
  frames: Frames,
  survey: Survey,
  vanishing: Vanishing | undefined,
  diameter: number | undefined,
): LocatorLimit | undefined {
  if (isSimulated(frames) || survey.wall === undefined) return undefined;
  const step = survey.hardCore?.diameter;
  const lost = vanishing && lostOnMeeting(frames, survey, vanishing);
  const peak = step && peakAt(frames, survey, step.value);
  const pixels = step && wholePixels(frames, step);
  const beyond = step && diameter && step.value > DIAMETER.beyond * diameter;
  const missing = peak?.state === 'missing';
  const sure = Boolean(lost || (missing && pixels) || (beyond && peak?.state !== 'present'));
  const expected = step && diameter && Math.abs(step.value / diameter - 1) < DIAMETER.within;
  const possible = !expected && (missing || beyond || (pixels && peak?.state === 'unclear'));
  if (!sure && !possible) return undefined;

  const evidence = [
    lost && `${percent(lost)} of the particles that come so close vanish in the next frame`,
    pixels && `it is ${pixels} pixels, a whole number`,
    beyond && `it is far beyond --diameter ${lengthText(diameter, frames)}`,
    missing &&
      `g(r) there is ${rounded(peak.seen, 3)}, where a hard core at this density would give ${rounded(peak.required, 3)}`,
  ].filter(Boolean);
  const distance = lengthText(step?.value ?? survey.contact, frames);
  const remedy = 'locate the particles again with a smaller mask or separation';
  const message = sure
    ? `The hole in g(r) below ${distance} comes from the locator, which keeps only one of two close spots: ${evidence.join('; ')}. ` +
      `It is not a hard core, and the dropped particles distort u(r) beyond it. To see closer pairs, ${remedy}, or film at a higher magnification.`
    : `Pairs begin all at once at ${distance}. That is either a hard core${missing ? ' with a weak repulsion' : ''}, or the limit of a locator that keeps only one of two close spots: ${evidence.join('; ')}. ` +
      `So no hard core is reported. To decide, give --diameter if you know it; or ${remedy}, and see whether the distance changes.`;
  return { sure, warning: { code: 'locator-limit', message } };
}

/** The share of the particles near contact that vanish in a step, if far more do there than elsewhere. */
function lostOnMeeting(frames: Frames, survey: Survey, { chances, meeting }: Vanishing): number | undefined {
  // An upper bound on their share, which can only weaken the contrast.
  const share = (2 * survey.pairsBelow(meeting.distance)) / positionCount(frames);
  if (share >= 1) return undefined;
  const [near, odds] = [chances * share, share / (1 - share)];
  const excess = meeting.count - odds * meeting.others;
  // A loss and its return are counted as two.
  const error = Math.sqrt(2 * (meeting.count + odds ** 2 * (meeting.others + 1)));
  const clear = meeting.count >= MEETING.fewest && excess > Math.max(MEETING.excess * near, MEETING.errors * error);
  return clear ? Math.min(1, meeting.count / near) : undefined;
}

/**
 * Hard particles are pressed together by the others, so g(r) has a peak at contact: (1 − 7φ/16)/(1 − φ)² for discs that
 * fill a share φ (Henderson), and (1 − φ/2)/(1 − φ)³ for spheres (Carnahan and Starling). A locator leaves it near 1.
 */
function peakAt(frames: Frames, survey: Survey, diameter: number) {
  const { dimension } = frames;
  const packing = densityOf(frames) * ballVolume(dimension, diameter / 2);
  const contact = (1 - (dimension === 2 ? 7 / 16 : 1 / 2) * packing) / (1 - packing) ** dimension;
  const height = PEAK.share * (contact - 1);
  // The survey counts pairs only up to a quarter of the positions.
  const outer = Math.min(PEAK.reach * diameter, survey.distanceOf(0.2 * positionCount(frames)));
  const seen = survey.g(diameter, outer);
  const pairs = (survey.pairsBelow(outer) - survey.pairsBelow(diameter)) / survey.inefficiency;
  const noise = (PEAK.errors * seen) / Math.sqrt(pairs);
  const short = seen + noise < 1 + height;
  const present = !short && seen - 1 > noise;
  const level = Math.abs(survey.g(outer, LEVEL.reach * diameter) - 1) < LEVEL.within;
  const missing = short && level && seen - 1 < PEAK.dividing * height && seen - 1 > (PEAK.dividing - 1) * height;
  return { seen, required: 1 + height, state: present ? 'present' : missing ? 'missing' : 'unclear' };
}

/** Data that name no unit are usually in pixels. */
function wholePixels({ pixelSize, lengthUnit }: Frames, { value, error }: Estimate): number | undefined {
  const pixel = pixelSize?.[0] ?? (lengthUnit === 'um' ? Number.NaN : 1);
  const [count, tolerance] = [Math.round(value / pixel), Math.max(PIXELS.least, (3 * error) / pixel)];
  const whole = count >= PIXELS.fewest && tolerance < PIXELS.most && Math.abs(value / pixel - count) < tolerance;
  return whole ? count : undefined;
}
