/** Particles of several types. */
import type { Potential } from '../../models/potential.js';
import { type Scales, scalesOf } from './scales.js';

export interface Interaction {
  potential: Potential;
  scales: Scales;
}

export interface Blend<Pair = Interaction> {
  names: string[];
  shares: number[];
  /** In the order of `pairIndex`. */
  pairs: Pair[];
}

/** 00, 01, 11, 02, 12, 22 and so on. */
export function pairIndex(a: number, b: number): number {
  const high = Math.max(a, b);
  return (high * (high + 1)) / 2 + Math.min(a, b);
}

/** The pairs of so many types, in that order. */
export function pairsOfTypes(count: number): [number, number][] {
  return Array.from({ length: count }, (_, b) =>
    Array.from({ length: b + 1 }, (_, a): [number, number] => [a, b]),
  ).flat();
}

/** The type of each particle, as near to the shares as whole numbers allow. */
export function typesFor(shares: number[], particles: number): Uint16Array {
  const types = new Uint16Array(particles);
  let before = 0;
  for (const [type, share] of shares.entries()) {
    types.fill(type, Math.round(before * particles));
    before += share;
  }
  return types;
}

/**
 * The scales of each pair. Large particles among small ones are not as crowded as they would be alone at the whole
 * density, so each pair is given the density at which its cores would fill as much space as all the cores do.
 */
export function withScales({ names, shares, pairs }: Blend<Potential>, density: number, dimension: number): Blend {
  const weights = pairsOfTypes(names.length).map(([a, b]) => (a === b ? 1 : 2) * shares[a] * shares[b]);
  const volumes = pairs.map((potential, n) => scalesOf(potential, weights[n] * density, dimension).core ** dimension);
  const mean = volumes.reduce((sum, volume, n) => sum + weights[n] * volume, 0);
  const scaled = pairs.map((potential, n) => ({
    potential,
    scales: scalesOf(potential, volumes[n] > mean ? (density * mean) / volumes[n] : density, dimension),
  }));
  return { names, shares, pairs: scaled };
}

/** The stiffest pair sets the step, and the slowest that has a force the interval. The core and the wall are the first's. */
export function jointScales({ pairs }: Blend): Scales {
  const all = pairs.map(({ scales }) => scales);
  const acting = all.some(({ stiffness }) => stiffness > 0) ? all.filter(({ stiffness }) => stiffness > 0) : all;
  const [stiffest] = acting.toSorted((a, b) => a.step - b.step);
  const { stiffness, step } = stiffest;
  return { ...all[0], stiffness, step, interval: Math.max(...acting.map(({ interval }) => interval)) };
}
