import { expect, test } from 'vitest';
import { interpolate } from '../../models/table-interpolation.js';
import { fitSamples } from '../../src/index.js';
import { fluid, SCREENING, trapped, video, yukawa } from '../support/states.js';

const DISTANCES = [1.2, 1.3, 1.45, 1.6, 1.8];
const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

/** The miss and the error bar of κ⁻¹, or of u at each distance. */
function missesOf({ parameters: { screeningLength }, potential: { r, u, error } }) {
  if (screeningLength) return [{ miss: screeningLength.value - SCREENING, error: screeningLength.error }];
  return DISTANCES.map((at) => ({
    miss: interpolate(r, u, at) - yukawa(SCREENING)(at),
    error: interpolate(r, error, at),
  }));
}

const STATES = {
  'two densities and a trap': (seed) => [
    fluid({ density: 0.15, frames: 40, seed }),
    fluid({ density: 0.06, frames: 70, periodic: false, seed: seed + 1 }),
    trapped({ seed: seed + 2 }),
  ],
  'video and stills': (seed) => [video({ density: 0.15, seed }), fluid({ density: 0.1, frames: 40, seed: seed + 1 })],
};

test.each([
  ['two densities and a trap', 'spline', 1, 40],
  ['two densities and a trap', 'screened-coulomb', 1001, 100],
  ['video and stills', 'spline', 2001, 40],
])(
  '%s are seldom rejected, and their joint %s covers',
  async (states, model, first, replicas) => {
    const results = [];
    for (let replica = 0; replica < replicas; replica++)
      results.push(await fitSamples(STATES[states](first + 3 * replica), { model }));
    const agreement = results.map(({ verdict }) => verdict.tests.find(({ name }) => name === 'samples').pValue);
    const [joint, ...alone] = [
      results,
      ...results[0].samples.map((_, k) => results.map(({ samples }) => samples[k])),
    ].map((fits) => {
      const misses = fits.flatMap(missesOf);
      return {
        miss: rms(misses.map(({ miss }) => miss)),
        error: rms(misses.map(({ error }) => error)),
        covered: mean(misses.map(({ miss, error }) => Math.abs(miss) < 1.96 * error)),
        rejected: fits.filter(({ verdict }) => verdict.status === 'inconsistent').length,
      };
    });
    const below = [0.01, 0.05, 0.2, 0.5].map((level) => agreement.filter((p) => p < level).length);
    console.log(JSON.stringify({ states, model, below, joint, alone }));
    expect(below[1] / replicas).toBeLessThan(0.16);
    expect(mean(agreement)).toBeGreaterThan(0.35);
    expect(mean(agreement)).toBeLessThan(0.7);
    // At the promised rate of 1%, more than this has a chance of under 2%.
    expect(joint.rejected).toBeLessThanOrEqual(Math.ceil(0.03 * replicas));
    expect(joint.covered).toBeGreaterThan(0.87);
    for (const own of alone) {
      expect(joint.error).toBeLessThan(own.error);
      // The ratio of two RMS values is known to about 1/√n.
      expect(joint.miss).toBeLessThan(own.miss * (1 + replicas ** -0.5));
    }
  },
  1_200_000,
);
