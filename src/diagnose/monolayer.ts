/** Whether positions in 2D are a section through a deeper sample, whose particles come and go through the focal plane. */
import type { Warning } from '../base/errors.js';
import { rounded } from '../base/numbers.js';
import { type Frames, positionCount } from '../frames/frames.js';
import type { Survey } from '../measure/survey.js';
import type { Vanishing } from './vanishing.js';

/** The fewest lasting starts, and the fewest lasting ends. Bleaching gives only ends. */
const FEWEST = 6;

/**
 * A section of depth h loses about 0.07 s/h of its particles for good in a step of length s. A loss that would need a
 * depth of more than 20 contact distances is put down to a few faint or stray particles.
 */
const LEAST_LOSS = 0.07 / 20;

/** Of the particles that a tracker drops by chance, this share may come back too far away to be recognised. */
const UNRECOGNISED = 0.02;

export function monolayerWarning(
  frames: Frames,
  { contact, pairsBelow }: Pick<Survey, 'contact' | 'pairsBelow'>,
  vanishing: Vanishing | undefined,
): Warning | undefined {
  if (frames.dimension === 3 || !vanishing?.lasting) return undefined;
  const { chances, step, alone, lasting } = vanishing;
  const lone = chances * Math.exp((-2 * pairsBelow(alone.distance)) / positionCount(frames));
  const dropped = Math.min(1, alone.count / lone);
  const loss = (lasting.starts + lasting.ends) / (lone * lasting.tested);
  const byChance = dropped * (UNRECOGNISED + 2 * dropped ** (lasting.frames - 1));
  if (Math.min(lasting.starts, lasting.ends) < FEWEST || loss < Math.max(byChance, (LEAST_LOSS * step) / contact))
    return undefined;
  return {
    code: 'not-a-monolayer',
    message:
      `Particles vanish and appear in the middle of the view, away from any neighbour: in each frame about 1 in ${rounded(1 / loss, 2)} goes, and stays away for ${lasting.frames} frames or more. ` +
      'So the picture is a section through a deeper sample. Distances in it are not the true ones, and unseen particles above and below the plane can fake an attraction. ' +
      'No data were dropped. Film a monolayer, or give positions in 3D. If it is a monolayer, the locator loses particles for long times: lower its threshold.',
  };
}
