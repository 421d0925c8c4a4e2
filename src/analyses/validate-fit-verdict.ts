import { chiSquaredTail } from '../../search/distributions.js';
import type { PairCorrelation } from '../measure/pair-correlation.js';
import { lengthText, type Units } from '../units.js';
import type { Verdict } from './result.js';

/** The fewest independent pairs that a bin must expect for its difference to be near normal. */
const FEWEST_PAIRS = 8;
const FEWEST_BINS = 6;
const SIGNIFICANCE = 0.01;

/**
 * A χ² test that two g(r) are the same, over the bins that lie wholly beyond `from`. `band` is the error of u in each
 * bin, which moves the simulated g by about g times as much.
 */
export function compareCorrelations(
  measured: PairCorrelation,
  simulated: PairCorrelation,
  { from, band }: { from: number; band: number[] },
  units: Units,
): { z: (number | null)[]; verdict: Verdict } {
  const { r } = measured;
  const [a, b] = [variancesPerG(measured), variancesPerG(simulated)];
  const z = r.map((distance, i) => {
    // If the two are the same, this is the best estimate of g, and so of both errors.
    const g = (measured.g[i] / a[i] + simulated.g[i] / b[i]) / (1 / a[i] + 1 / b[i]);
    if (distance - r[0] < from || !(g >= FEWEST_PAIRS * Math.max(a[i], b[i]))) return null;
    return (measured.g[i] - simulated.g[i]) / Math.sqrt(g * (a[i] + b[i]) + (g * band[i]) ** 2);
  });
  const compared = z.filter((value) => value !== null);
  if (compared.length < FEWEST_BINS) {
    const reasons = ['There are too few pairs to compare g(r). Record more frames.'];
    return { z, verdict: { status: 'undetermined', pValue: null, reasons } };
  }
  const chiSquared = compared.reduce((sum, value) => sum + value ** 2, 0);
  const degreesOfFreedom = compared.length;
  const pValue = chiSquaredTail(chiSquared / INFLATION, degreesOfFreedom / INFLATION);
  const test = { pValue, chiSquared, degreesOfFreedom };
  if (pValue >= SIGNIFICANCE) return { z, verdict: { status: 'consistent', ...test, reasons: [] } };
  const worst = z.findIndex((value) => Math.abs(value ?? 0) === Math.max(...compared.map(Math.abs)));
  const reason =
    `The simulated g(r) differs most at r = ${lengthText(r[worst], units)}, where it is ` +
    `${simulated.g[worst].toFixed(3)} and the measured one is ${measured.g[worst].toFixed(3)}.`;
  return { z, verdict: { status: 'inconsistent', ...test, reasons: [reason] } };
}
const INFLATION = 1;

/** Pairs are counted, so the variance of g is in proportion to g. An empty bin takes the ratio of the next. */
function variancesPerG({ g, error }: PairCorrelation): number[] {
  const ratios = new Array<number>(g.length);
  for (let i = g.length - 1; i >= 0; i--) ratios[i] = (error[i] ?? 0) ** 2 / g[i] || (ratios[i + 1] ?? Infinity);
  return ratios;
}
