/** Forward selection of the field: from none to a slope, a trap, a lattice and a landscape. */

import type { Term } from '../../../models/term.js';
import {
  type FieldKind,
  type FieldTerm,
  isField,
  type LandscapeTerm,
  landscapeTerm,
  type PolynomialTerm,
  polynomialTerm,
  splinesOver,
  type WavesTerm,
  wavesTerm,
} from '../../../models/terms/field.js';
import { product, sum } from '../../base/numbers.js';
import { PLAN } from '../plan-constants.js';
import { type Grid, taperedWave } from './grid.js';
import { type Residual, strengthOf } from './residual.js';

export interface FieldTerms {
  polynomial?: PolynomialTerm;
  waves?: WavesTerm;
  landscape?: LandscapeTerm;
}

export function termsOf({ polynomial, waves, landscape }: FieldTerms): FieldTerm[] {
  return [polynomial, waves, landscape].filter((term) => term !== undefined);
}

export function fieldIn(terms: Term[]): FieldTerms {
  return Object.fromEntries(terms.filter(isField).map((term) => [term.kind, term]));
}

export function kindOf({ polynomial, waves, landscape }: FieldTerms): FieldKind {
  return landscape ? 'spline' : waves ? 'lattice' : polynomial?.degree === 2 ? 'harmonic' : 'linear';
}

export function likelierPolynomial({ slope, trap }: Residual): FieldKind {
  return slope.excess > PLAN.simplerField * Math.abs(trap.excess) ? 'linear' : 'harmonic';
}

/** The field with more in it, of any kind or only of the `wanted` one. Undefined if there is no more to add. */
export function nextField(field: FieldTerms, residual: Residual, wanted?: FieldKind): FieldTerms | undefined {
  const { flow, slope, trap, peak, broad } = residual;
  const degree = field.polynomial?.degree ?? 0;
  const withDegree = (higher: 1 | 2): FieldTerms | undefined =>
    higher > degree ? { ...field, polynomial: polynomialTerm(higher, flow.centre, flow.spread) } : undefined;
  if (wanted === 'linear' || wanted === 'harmonic') return withDegree(wanted === 'linear' ? 1 : 2);

  const best = Math.max(peak.excess, broad.excess);
  if (
    !wanted &&
    degree < 2 &&
    !field.landscape &&
    Math.min(slope.pValue, trap.pValue) < PLAN.fieldPValue &&
    trap.excess > PLAN.simplerField * best
  )
    return withDegree(degree === 0 && likelierPolynomial(residual) === 'linear' ? 1 : 2);

  const known = field.waves?.wavevectors ?? [];
  const peaks = wanted === 'spline' ? [] : peaksOf(residual, PLAN.mostInField.waves - known.length);
  const landscape = wanted === 'lattice' ? undefined : finerLandscape(field.landscape, residual);
  const sharp = peak.pValue < PLAN.fieldPValue && sum(peaks.map(({ excess }) => excess)) > PLAN.simplerField * best;
  // Beside a landscape, waves are only for what it could not follow.
  const beyond =
    !landscape ||
    !field.landscape ||
    peaks.some(({ periods }) =>
      periods.some((count, axis) => INTERVALS_PER_PERIOD * Math.abs(count) > 1.5 * landscape.intervals[axis]),
    );
  if (wanted === 'lattice' || (sharp && beyond)) {
    const wavevectors = peaks.map(({ periods }) => sharpened(residual.spectrum.grid, periods));
    return peaks.length > 0 ? { ...field, waves: wavesTerm([...known, ...wavevectors]) } : undefined;
  }
  if (!landscape) return undefined;
  // Waves that a landscape can follow were only a first sight of it.
  const short = known.filter((k) =>
    k.some(
      (each, axis) =>
        INTERVALS_PER_PERIOD * (Math.abs(each) * landscape.sides[axis] - Math.PI) >
        2 * Math.PI * landscape.intervals[axis],
    ),
  );
  const waves = short.length === known.length ? field.waves : short.length > 0 ? wavesTerm(short) : undefined;
  return { ...field, waves, landscape };
}

/** The harmonics that a strong lattice gives the density are weaker than this share of it, and go once it is fitted. */
const FAINTEST = 0.2;

/** The strongest waves that stand alone, each with all that it leaks to those around it. */
function peaksOf({ spectrum }: Residual, most: number): { periods: number[]; excess: number }[] {
  const { count, grid } = spectrum;
  const periodsOf = (wave: number): number[] => Array.from(spectrum.periods.subarray(3 * wave, 3 * wave + 3));
  // The χ² that one of so many waves reaches by chance.
  const chance = 2 * Math.log(count);
  const strengths = spectrum.power.subarray(0, count).map((_, wave) => strengthOf(spectrum, wave));
  const highest = strengths.reduce((largest, each) => Math.max(largest, each), 0);
  const order = [...strengths.keys()]
    .filter((wave) => strengths[wave] >= Math.min(highest, chance))
    .sort((a, b) => strengths[b] - strengths[a]);
  const width = grid.filled ** (-1 / grid.periods.length);
  const peaks: { periods: number[]; excess: number }[] = [];
  for (const wave of order) {
    const periods = periodsOf(wave);
    const apart = (other: number[], sign: number): number => Math.hypot(...other.map((n, a) => n - sign * periods[a]));
    const owner = peaks.find((each) => Math.min(apart(each.periods, 1), apart(each.periods, -1)) < 1.5 * width);
    // One wave between the modes of the grid leaves at least this share in the nearest.
    const nearest = 0.4 ** grid.periods.length;
    if (owner) owner.excess += Math.min(grid.filled * strengths[wave], owner.excess / nearest);
    else if (peaks.length < most && strengths[wave] >= FAINTEST * highest)
      peaks.push({ periods, excess: grid.filled * strengths[wave] });
  }
  return peaks.filter(({ periods }) => Math.hypot(...periods) >= PLAN.fewestPeriods * width);
}

/** The wavevector at the top of a peak, from parabolas through its logarithm along each axis. */
function sharpened(grid: Grid, start: number[]): number[] {
  let periods = start;
  for (const step of [0.5, 0.2, 0.1]) {
    for (const axis of grid.periods.keys()) {
      const [below, here, above] = [-step, 0, step].map((change) =>
        Math.log(taperedWave(grid, periods.with(axis, periods[axis] + change))),
      );
      const move = (above - below) / (2 * Math.max(2 * here - above - below, 1e-9));
      periods = periods.with(axis, periods[axis] + step * Math.max(-1.5, Math.min(move || 0, 1.5)));
    }
  }
  return grid.periods.map((period, axis) => (2 * Math.PI * periods[axis]) / period);
}

/** Cubic splines then follow a wave to a few per cent. */
const INTERVALS_PER_PERIOD = 3;

/** The share of what is left that a landscape is made fine enough for, and the least by which each is finer than the last. */
const RESOLVED = 0.9;
const FINER = 1.4;

function finerLandscape(
  last: LandscapeTerm | undefined,
  { flow, spectrum, broad }: Residual,
): LandscapeTerm | undefined {
  let intervals = flow.sides.map((_, axis) => {
    const excess = new Float64Array(spectrum.grid.shape[axis]);
    for (let wave = 0; wave < spectrum.count; wave++)
      if (spectrum.bandOf[wave] <= broad.band)
        excess[Math.abs(spectrum.periods[3 * wave + axis])] += strengthOf(spectrum, wave) - 2;
    let left = RESOLVED * sum(excess);
    const periods = excess.findIndex((each) => {
      left -= each;
      return left <= 0;
    });
    const before = last?.intervals[axis] ?? 0;
    return periods > 0 ? Math.max(INTERVALS_PER_PERIOD * (periods + 0.5), FINER * before) : before;
  });
  if (intervals.every((count) => count === 0)) intervals = intervals.map(() => INTERVALS_PER_PERIOD);
  const sizeAt = (counts: number[]): number => product(counts.map((count) => splinesOver(Math.ceil(count))));
  const most = Math.max(
    Math.min(PLAN.mostInField.splines, flow.count / PLAN.movesPerSpline / spectrum.bands[0].level),
    splinesOver(1) ** flow.dimension,
  );
  while (sizeAt(intervals) > most) intervals = intervals.map((count) => 0.97 * count);
  if (last && sizeAt(intervals) < 1.1 * last.size) return undefined;
  return landscapeTerm(flow.low, flow.sides, intervals.map(Math.ceil));
}
