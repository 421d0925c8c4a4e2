/** What the moves show of a field that is not in the energy. */

import { varianceRatioTail } from '../../../search/distributions.js';
import { JUDGE } from '../../../search/judge-constants.js';
import { noticeable, type Score } from '../../../search/score-test.js';
import { sidak } from '../../../search/tests.js';
import { frameCount, spacingOf } from '../../frames/frames.js';
import { tracksOf } from '../../tracks/tracks.js';
import type { Hops } from '../kernels/conditions.js';
import type { Sample } from '../sample.js';
import { driftFactors } from './drift.js';
import { type Flow, flowOf, polynomialScores } from './flow.js';
import { gridOf } from './grid.js';
import { type Spectrum, spectrumOf } from './spectrum.js';

/** The χ² that some shape of field would take up beyond chance, and the chance of so much. */
export interface Gain {
  excess: number;
  pValue: number;
}

export interface Residual {
  flow: Flow;
  spectrum: Spectrum;
  slope: Gain;
  trap: Gain;
  /** The strongest single wave, and all waves up to the `band` that gives the most. */
  peak: Gain;
  broad: Gain & { band: number };
  score: Score;
}

/** Fewer moves than this show nothing of a field. */
const FEWEST_MOVES = 50;

export function residualOf({ frames, survey }: Sample, hops: Hops): Residual | undefined {
  const flow = flowOf(hops, frames.window.size);
  if (flow.count < FEWEST_MOVES || flow.sides.some((side) => !(side > 0))) return undefined;
  const tracks = tracksOf(frames);
  const video = 'reason' in tracks ? undefined : tracks;
  // The usual step is within 7% of the root mean square.
  const wander =
    video?.search && video.runs.length === 1 ? video.search.usual ** 2 * (frameCount(frames) - 1) : Infinity;
  const spectrum = spectrumOf(flow, gridOf(flow, Math.min(spacingOf(frames) / 2.5, survey.contact / 1.5)), wander);
  const { bands, grid } = spectrum;
  const gainOf = (chiSquared: number, freedom: number, band: number, tries: number): Gain => ({
    excess: chiSquared - freedom,
    pValue: Math.min(1, tries * varianceRatioTail(chiSquared / JUDGE.scoreInflation, freedom, bands[band].freedom)),
  });

  const { dimension } = flow;
  const [slope, trap] = polynomialScores(flow).map((chiSquared, k) =>
    gainOf(chiSquared / bands[0].level, k === 0 ? dimension : (dimension * (dimension + 3)) / 2, 0, 2),
  );
  let strongest = 0;
  for (let n = 1; n < spectrum.count; n++) if (strengthOf(spectrum, n) > strengthOf(spectrum, strongest)) strongest = n;
  const sharpest = sharpestOf(spectrum, driftFactors(spectrum, flow, video?.search));
  const peak = {
    excess: strengthOf(spectrum, strongest) - 2,
    pValue: gainOf(sharpest.strength, 2, spectrum.bandOf[sharpest.wave], spectrum.count).pValue,
  };
  let [waves, power] = [0, 0];
  const nested = bands.map(({ count, powers, level }, band) => {
    waves += count;
    power += (count * powers[0]) / level;
    const freedom = 2 * Math.max(1, grid.filled * waves);
    // Neighbouring bands share half of their waves.
    return { ...gainOf((freedom * power) / waves || 0, freedom, 0, bands.length / 2), band, freedom };
  });
  const worth = ({ excess, freedom }: (typeof nested)[number]): number => excess - freedom / 2;
  const broad = {
    ...nested.reduce((best, each) => (worth(each) > worth(best) ? each : best)),
    pValue: Math.min(...nested.map(({ pValue }) => pValue)),
  };
  const least = Math.min(slope.pValue, trap.pValue, peak.pValue, broad.pValue);
  const perParticle = (chiSquared: number): number =>
    Math.sqrt((bands[0].level * Math.max(0, chiSquared)) / flow.count);
  const score = {
    pValue: sidak(least, 3),
    size: perParticle(Math.max(trap.excess, peak.excess, broad.excess)),
    detects: perParticle(noticeable(dimension)),
  };
  return { flow, spectrum, slope, trap, peak, broad, score };
}

/** The most waves that are examined for the effect of drift. */
const CANDIDATES = 50;

/** The wave that stands out most, once its level is raised by its factor. */
function sharpestOf(spectrum: Spectrum, factorOf: (wave: number) => number): { wave: number; strength: number } {
  const strengths = spectrum.power.subarray(0, spectrum.count).map((_, wave) => strengthOf(spectrum, wave));
  let best = { wave: 0, strength: 0 };
  for (let tried = 0; tried < CANDIDATES; tried++) {
    let wave = 0;
    for (let n = 1; n < strengths.length; n++) if (strengths[n] > strengths[wave]) wave = n;
    if (!(strengths[wave] > best.strength)) break;
    const strength = strengths[wave] / factorOf(wave);
    if (strength > best.strength) best = { wave, strength };
    strengths[wave] = 0;
  }
  return best;
}

/** The χ² of one wave, with its two degrees of freedom. */
export function strengthOf({ power, bands, bandOf }: Spectrum, wave: number): number {
  return (2 * power[wave]) / bands[bandOf[wave]].single;
}
