/** What the moves show of a field that is not in the energy. */

import { varianceRatioTail } from '../../../search/distributions.js';
import { JUDGE } from '../../../search/judge-constants.js';
import { noticeable, type Score } from '../../../search/score-test.js';
import { sidak } from '../../../search/tests.js';
import { spacingOf } from '../../frames/frames.js';
import type { Hops } from '../kernels/conditions.js';
import type { Sample } from '../sample.js';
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
  if (flow.count < FEWEST_MOVES) return undefined;
  const spectrum = spectrumOf(flow, gridOf(flow, Math.min(spacingOf(frames) / 2.5, survey.contact / 1.5)));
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
  const peak = gainOf(strengthOf(spectrum, strongest), 2, spectrum.bandOf[strongest], spectrum.count);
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

/** The χ² of one wave, with its two degrees of freedom. */
export function strengthOf({ power, bands, bandOf }: Spectrum, wave: number): number {
  return (2 * power[wave]) / bands[bandOf[wave]].single;
}
