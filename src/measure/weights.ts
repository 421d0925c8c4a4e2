/** The weights that a pass gives the test particles. */
import { evenly, type Potential } from '../../models/potential.js';
import type { Request } from '../../search/request.js';
import { type Frames, positionCount } from '../frames/frames.js';
import { type Noise, pairNoise } from './noise.js';
import type { Survey } from './survey.js';
import type { Ramp, Weighting } from './weighting.js';

export interface Surveyed extends Pick<Weighting, 'flags' | 'regions'> {
  frames: Frames;
  survey: Survey;
  noise?: Noise;
}

/** The core weight rises over this share of the range. */
const CORE_RAMP = 0.08;

/** The edge weight rises over this share of the distance at which particles meet. */
const EDGE_RAMP = 0.2;

/** The neighbours of suspects are left out unless that would cost more than this share of the data. */
const AFFORDABLE_SHADOW = 0.3;

export function weightingFor(sample: Surveyed, request: Request): Weighting {
  const { frames, survey, flags, regions } = sample;
  const { cutoff, reach } = request;
  const positions = positionCount(frames);
  const shaded = ((2 * (survey.closePairs?.count ?? 0)) / positions) * ((2 * survey.pairsBelow(cutoff)) / positions);
  return {
    edge: { inner: cutoff, outer: cutoff + EDGE_RAMP * Math.min(survey.contact, reach) },
    core: blurred(coreRamp(sample, request), sample),
    shadow: shaded > 0 && shaded < AFFORDABLE_SHADOW ? { inner: 0.8 * cutoff, outer: cutoff } : undefined,
    flags,
    regions,
  };
}

/** Wide enough to hold a fair number of pairs, but not so wide that most particles have a neighbour in it. */
function coreRamp({ frames, survey }: Surveyed, { minDistance, cutoff, pilotShare = 1 }: Request): Ramp {
  const below = survey.pairsBelow(minDistance);
  // Below the closest pair there is nothing to weight.
  if (survey.pairsBelow(minDistance + survey.resolution) < 0.25)
    return { inner: minDistance, outer: minDistance + survey.resolution / 2 };
  const width = Math.min(cutoff - minDistance, survey.contact);
  const sampled = survey.distanceOf(below + 40 * Math.max(survey.repeats, 1 / pilotShare));
  const crowded = survey.distanceOf(below + 0.15 * positionCount(frames));
  const outer = Math.min(
    Math.max(minDistance + CORE_RAMP * width, sampled),
    crowded,
    minDistance + 0.4 * (cutoff - minDistance),
  );
  return {
    inner: minDistance,
    outer: Math.max(outer, minDistance + (crowded > minDistance ? 0.01 : CORE_RAMP) * width),
  };
}

/**
 * The temperatures' weight rises from 0 where u = 4 to 1 where u = 1. In a dense sample most neighbours are closer
 * than that, so the ramp is moved inward until it spares most particles.
 */
export function temperatureCore(
  sample: Surveyed,
  { minDistance }: Pick<Request, 'minDistance'>,
  potential: Potential,
): Ramp {
  const { frames, survey } = sample;
  const distances = evenly(minDistance, potential.cutoff, 200);
  const below = survey.pairsBelow(minDistance);
  const where = (energy: number, pairsPerParticle: number): number =>
    Math.min(
      distances.find((r) => potential.energy(r) <= energy) ?? minDistance,
      Math.max(minDistance, survey.distanceOf(below + pairsPerParticle * positionCount(frames))),
    );
  const [inner, outer] = [where(4, 0.005), where(1, 0.15)];
  if (outer <= inner) return { inner, outer: inner };
  return blurred({ inner, outer: Math.max(outer, inner + 0.02 * (potential.cutoff - minDistance)) }, sample);
}

/** The correction for noise needs ramps that are smooth on the scale of that noise. */
function blurred({ inner, outer }: Ramp, { noise }: Surveyed): Ramp {
  return { inner, outer: Math.max(outer, inner + 5 * pairNoise(noise)) };
}
