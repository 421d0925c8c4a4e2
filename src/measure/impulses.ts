import type { Step } from '../../models/steps.js';
import type { PairTerm } from '../../models/term.js';
import { densityOf } from '../frames/frames.js';
import { ballVolume } from '../frames/window/window.js';
import type { Sample } from './sample.js';
import { seenBy } from './sample.js';

interface Pressure {
  compressibilityFactor: number;
  error: number;
}

/**
 * A hard core or a jump exerts impulses, which no sum over forces sees. Where g(r) steps up by Δg, they add n V Δg/2 to
 * βP/n, with V the volume within that distance.
 */
export function withImpulses(
  smooth: Pressure,
  sample: Sample,
  n: number,
  { basis, g, pairs }: PairTerm,
  jumps: readonly Step[] = [],
): Pressure {
  const { frames, survey } = seenBy(sample, n);
  const share = sample.pairs[n].frames.only?.share ?? 1;
  const distances = [
    ...(survey.hardCore ? [survey.hardCore.diameter.value] : []),
    ...jumps.map(({ distance }) => distance.value),
  ];
  return distances.reduce(({ compressibilityFactor, error }, distance) => {
    const outside = basis.nodes.findIndex((r) => r > distance);
    const scale = (share * densityOf(frames) * ballVolume(frames.dimension, distance)) / 2;
    // The end of a spline is known about as well as the count of the pairs under it.
    const noiseAt = (k: number): number => (k < 0 ? 0 : scale * g[k] * Math.sqrt(survey.inefficiency / (pairs[k] + 1)));
    return {
      compressibilityFactor: compressibilityFactor + scale * (g[outside] - (g[outside - 1] ?? 0)),
      error: Math.hypot(error, noiseAt(outside), noiseAt(outside - 1)),
    };
  }, smooth);
}
