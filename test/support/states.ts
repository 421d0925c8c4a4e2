/** The same particles in different states, made by samplers that share nothing with the fit. */
import { framesFromArrays } from '../../src/frames/build/from-arrays.js';
import { exactFrames, overPairs } from './exact.js';
import { metropolis } from './metropolis.js';

/** u = 8 exp(−(r − 1)/ℓ)/r, for the screening length ℓ. */
export const yukawa = (length) => (r) => (8 * Math.exp(-(r - 1) / length)) / r;
export const SCREENING = 0.2;
export const STIFFNESS = 0.1;

export function fluid({
  density,
  particles = 300,
  frames = 50,
  energy = yukawa(SCREENING),
  periodic = true,
  seed = 1,
}) {
  const side = Math.sqrt(particles / density);
  const points = metropolis({ energy, range: 3.2, side, particles, frames, seed });
  return framesFromArrays(points, { window: [0, side, 0, side], periodic, lengthUnit: 'um' });
}

/** Six particles in a round harmonic trap. */
export function trapped({ frames = 2500, energy = yukawa(SCREENING), seed = 1 } = {}) {
  const place = (random) => [0, 1].map(() => random.normal() / Math.sqrt(STIFFNESS));
  return framesFromArrays(exactFrames({ particles: 6, frames, place, energy: overPairs(energy), seed }), {
    lengthUnit: 'um',
  });
}

/** Frames one short step apart, so that each nearly repeats the last. */
export function video({ density, particles = 300, frames = 300, seed = 1 }) {
  const [side, settling] = [Math.sqrt(particles / density), 300];
  const walk = { energy: yukawa(SCREENING), range: 3.2, side, particles, sweeps: 1, step: 0.25, seed };
  const points = metropolis({ ...walk, frames: settling + frames }).slice(settling);
  return framesFromArrays(points, { window: [0, side, 0, side], periodic: true, lengthUnit: 'um' });
}
