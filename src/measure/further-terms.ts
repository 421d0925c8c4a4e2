/** The terms beyond u(r) that a sample supports, to be tested or fitted. */

import { type Basis, basisOf } from '../../models/basis.js';
import { evenly } from '../../models/potential.js';
import { type AngularTerm, angularTerm } from '../../models/terms/angular.js';
import { type TripletTerm, tripletTerm } from '../../models/terms/triplet.js';
import { positionCount } from '../frames/frames.js';
import { PLAN } from './plan-constants.js';
import { widening } from './profile.js';
import type { Sample } from './sample.js';

/** Every so many of the knots of u(r), which are closest where it has the most detail. */
export function coarseBasis(bases: Basis[]): Basis {
  const inside = [...new Set(bases.flatMap(({ knots, cutoff }) => knots.filter((r) => r <= cutoff)))].sort(
    (a, b) => a - b,
  );
  const cutoff = inside[inside.length - 1];
  const places = new Set(evenly(0, inside.length - 1, PLAN.testedSplines).map(Math.round));
  return basisOf({ knots: [...places].map((k) => inside[k]), jumps: [], cutoff });
}

export function fittedAngular({ frames, survey }: Sample, minDistance: number, reach: number): AngularTerm {
  const knots = widening(minDistance, reach, survey.contact / 3, PLAN.angularIntervals);
  return angularTerm(basisOf({ knots, jumps: [], cutoff: reach }), frames.dimension);
}

/**
 * Triangles with sides up to so many times the distance at which particles meet. They grow as the square of the
 * neighbours, so the reach is shortened to hold at most `neighbours`.
 */
export function triplets(
  { frames, survey }: Sample,
  minDistance: number,
  contacts: number,
  neighbours: number,
): TripletTerm {
  const { contact, pairsBelow, windowLimit } = survey;
  const reaches = evenly(Math.min(contacts * contact, windowLimit), 1.3 * Math.max(contact, minDistance), 40);
  const reach = reaches.find((r) => 2 * pairsBelow(r) <= neighbours * positionCount(frames)) ?? reaches[39];
  return tripletTerm(Math.min(Math.max(minDistance, 0.7 * contact), reach / 1.3), reach);
}
