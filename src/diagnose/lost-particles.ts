/** Particles that the recording lost, to the locator or out of the plane. That cannot be corrected, and is only named. */
import type { Warning } from '../base/errors.js';
import { sum } from '../base/numbers.js';
import { densityOf, type Frames, positionCount } from '../frames/frames.js';
import type { Survey } from '../measure/survey.js';
import { findLocatorLimit } from './locator-limit.js';
import { monolayerWarning } from './monolayer.js';
import { measureVanishing } from './vanishing.js';

export interface LostParticles {
  warnings: Warning[];
  /** Why the verdict cannot be `consistent`. */
  reservations: string[];
  /** Whether the hole in g(r) may be the locator's. */
  locatorLimit: boolean;
}

/** `diameter` is that of the particles, if the user gave it. */
export function findLostParticles(frames: Frames, survey: Survey, diameter?: number): LostParticles {
  const vanishing = measureVanishing(frames, survey.contact);
  const limit = findLocatorLimit(frames, survey, vanishing, diameter);
  // The pictures of a film may have shown it already.
  const told = !isMonolayer(frames);
  const section = told ? undefined : monolayerWarning(frames, survey, vanishing);
  return {
    warnings: [section, limit?.warning].filter((warning) => warning !== undefined),
    reservations: [
      (told || section) && 'The sample is not a monolayer, so this curve is not the potential of its particles.',
      limit?.sure &&
        'The closest distance is set by the locator, and the particles that it drops distort u(r) at longer distances.',
    ].filter((reason) => typeof reason === 'string'),
    locatorLimit: limit !== undefined,
  };
}

/** The warning of a section for `structure`, which has g(r) in place of a survey. */
export function sectionWarnings(frames: Frames, measured: { r: number[]; g: number[] }, contact: number): Warning[] {
  if (frames.dimension === 3 || !isMonolayer(frames)) return [];
  const { r, g } = measured;
  const pairsBelow = (distance: number): number =>
    2 *
    Math.PI *
    r[0] *
    densityOf(frames) *
    positionCount(frames) *
    sum(r.map((at, bin) => (at < distance ? at * g[bin] : 0)));
  return [monolayerWarning(frames, { contact, pairsBelow }, measureVanishing(frames, contact)) ?? []].flat();
}

/** False for frames or a result that are known to be a section through a deeper sample. */
export function isMonolayer({ warnings }: { warnings: Warning[] }): boolean {
  return !warnings.some(({ code }) => code === 'not-a-monolayer');
}
