import { dot, factorise } from '../../../search/algebra.js';
import { chiSquaredTail } from '../../../search/distributions.js';
import { lengthText } from '../../base/units.js';
import { densityOf, type Frames, frameCount, positionCount, spacingOf } from '../../frames/frames.js';
import { ballVolume } from '../../frames/window/window.js';
import type { PairCorrelation } from '../../measure/pair-correlation.js';
import type { Verdict } from '../result.js';
import { pairText } from '../terms/pairs.js';

/** The fewest independent pairs that a bin must expect for its difference to be near normal. */
const FEWEST_PAIRS = 8;
const FEWEST_BINS = 6;
const SIGNIFICANCE = 0.01;
/** How far along r an error reaches: a slow wave's in mean spacings, and the fitted u's as a share of its range. */
const [WAVE_REACH, BAND_REACH] = [0.3, 1 / 8];

interface Fitted {
  /** Where u is known. */
  range: [from: number, to: number];
  /** The error of u in each bin. */
  band: number[];
  /** The share of all pairs that g(r) counts. */
  share?: number;
}

/**
 * A χ² test that the measured and the simulated g(r) are the same, over the bins in which u is known.
 *
 * Besides the counting errors, two errors are shared between bins. An error δu of the fit moves the simulated g by
 * about g δu. Long waves of density outlast a recording, so blocks of frames do not reveal them; they are allowed to
 * move g as much as they do in a single frame, by one part in the square root of its pairs.
 */
export function compareCorrelations(
  measured: PairCorrelation,
  simulated: PairCorrelation,
  { range: [from, to], band, share = 1 }: Fitted,
  data: Frames,
): { z: (number | null)[]; verdict: Verdict } {
  const { r } = measured;
  const [a, b] = [variancesPerG(measured), variancesPerG(simulated)];
  // If the two are the same, this is the best estimate of g, and so of both errors.
  const g = r.map((_, i) => (measured.g[i] / a[i] + simulated.g[i] / b[i]) / (1 / a[i] + 1 / b[i]));
  const bins = [...r.keys()].filter((i) => r[i] - r[0] >= from && g[i] >= FEWEST_PAIRS * Math.max(a[i], b[i]));
  const neighbours = densityOf(data) * ballVolume(data.dimension, r[r.length - 1]);
  const pairs = ((positionCount(data) / frameCount(data)) * neighbours * share) / 2;
  const [waveReach, bandReach] = [WAVE_REACH * spacingOf(data), BAND_REACH * (to - from)];
  const covariance = (i: number, j: number): number => {
    const shared = (reach: number): number => Math.exp(-(((r[i] - r[j]) / reach) ** 2) / 2);
    const counting = i === j ? g[i] * (a[i] + b[i]) : 0;
    return counting + g[i] * g[j] * (shared(waveReach) / pairs + shared(bandReach) * band[i] * band[j]);
  };
  const difference = (i: number): number => measured.g[i] - simulated.g[i];
  const z = r.map((_, i) => (bins.includes(i) ? difference(i) / Math.sqrt(covariance(i, i)) : null));
  const factor = bins.length >= FEWEST_BINS && factorise(bins.map((i) => bins.map((j) => covariance(i, j))));
  if (!factor) {
    const reasons = ['There are too few pairs to compare g(r). Record more frames.'];
    return { z, verdict: { status: 'undetermined', pValue: null, reasons } };
  }

  const whitened = factor.whiten(bins.map(difference));
  const chiSquared = dot(whitened, whitened);
  const test = { pValue: chiSquaredTail(chiSquared, bins.length), chiSquared, degreesOfFreedom: bins.length };
  if (test.pValue >= SIGNIFICANCE) return { z, verdict: { status: 'consistent', ...test, reasons: [] } };
  const worst = bins.reduce((most, i) => (Math.abs(z[i] ?? 0) > Math.abs(z[most] ?? 0) ? i : most));
  const reason =
    `The simulated g(r) differs most at r = ${lengthText(r[worst], data)}, where it is ` +
    `${simulated.g[worst].toFixed(3)} and the measured one is ${measured.g[worst].toFixed(3)}.`;
  return { z, verdict: { status: 'inconsistent', ...test, reasons: [reason] } };
}

/** The least p-value of the pairs, times their number. A pair too rare to compare spoils no other, and is named. */
export function jointVerdict(pairs: { types: [string, string]; verdict: Verdict }[]): Verdict {
  const tested = pairs.flatMap(({ verdict }) => verdict.pValue ?? []);
  const reasonsOf = (status: Verdict['status']): string[] =>
    pairs.flatMap((pair) =>
      pair.verdict.status === status ? pair.verdict.reasons.map((reason) => `For ${pairText(pair)}: ${reason}`) : [],
    );
  const reasons = reasonsOf('undetermined');
  if (tested.length === 0) return { status: 'undetermined', pValue: null, reasons };
  const pValue = Math.min(1, tested.length * Math.min(...tested));
  return pValue >= SIGNIFICANCE
    ? { status: 'consistent', pValue, reasons }
    : { status: 'inconsistent', pValue, reasons: [...reasonsOf('inconsistent'), ...reasons] };
}

/** Pairs are counted, so the variance of g is in proportion to g. An empty bin takes the ratio of the next. */
function variancesPerG({ g, error }: PairCorrelation): number[] {
  const ratios = new Array<number>(g.length);
  for (let i = g.length - 1; i >= 0; i--) ratios[i] = (error[i] ?? 0) ** 2 / g[i] || (ratios[i + 1] ?? Infinity);
  return ratios;
}
