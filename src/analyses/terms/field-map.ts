/** A fitted field on a grid, for a picture or a table. */
import { evenly } from '../../../models/potential.js';
import { sizeOf } from '../../../models/term.js';
import { type FieldTerm, featuresAt } from '../../../models/terms/field.js';
import { dot, times } from '../../../search/algebra.js';
import { rounded, sum } from '../../base/numbers.js';
import { type Frames, positionCount } from '../../frames/frames.js';
import type { Coefficients } from './coefficients.js';

/** V minus its mean over the particles, as `energy[j][i]` at `x[i]` and `y[j]`. null where the data do not fix it. */
export interface FieldMap {
  /** Which axes `x` and `y` run along: 0, 1 or 2. */
  axes: [number, number];
  x: number[];
  y: number[];
  energy: (number | null)[][];
  error: (number | null)[][];
}

/** The points along each side, and the fewest for each period of a lattice, of which a map then shows only a part. */
const POINTS = { side: 49, period: 8 };

/** The positions that the means rest on. */
const SAMPLED = 4000;

/** Past this error, in kT, a map says nothing. */
const VAGUEST = 1;

export function mapsOf(
  terms: FieldTerm[],
  { values, covariance }: Coefficients,
  frames: Frames,
): { variation: number; maps: FieldMap[] } {
  const { dimension, coordinates, window } = frames;
  const featuresOf = (place: number[]): [number, number][] =>
    terms.flatMap((term, n) => {
      const first = sizeOf(terms.slice(0, n));
      return featuresAt(
        term,
        place.map((x, a) => x - window.origin[a]),
      ).map(([k, value]): [number, number] => [first + k, value]);
    });
  const weighted = (features: [number, number][], by: readonly number[]): number =>
    features.reduce((all, [k, value]) => all + value * by[k], 0);

  const count = Math.min(SAMPLED, positionCount(frames));
  // Multiples of the golden ratio fall in step with no order of the rows.
  const places = Array.from({ length: count }, (_, n) => {
    const position = Math.floor(((n * 0.6180339887498949) % 1) * positionCount(frames));
    // The field moves with the window, and is shown in the first.
    const { origin } = frames.windows?.[frames.offsets.findIndex((start) => start > position) - 1] ?? window;
    return origin.map((low, a) => coordinates[dimension * position + a] + (window.origin[a] - low));
  });
  const seen = places.map(featuresOf);
  const mean = values.map(() => 0);
  for (const [k, value] of seen.flat()) mean[k] += value / count;
  const [level, withMean] = [dot(mean, values), times(covariance, mean)];
  const variation = Math.sqrt(sum(seen.map((features) => (weighted(features, values) - level) ** 2)) / count);

  const fastest = Math.max(
    0,
    ...terms.flatMap((term) => (term.kind === 'waves' ? term.wavevectors.flat().map(Math.abs) : [])),
  );
  const widest = (((2 * Math.PI) / fastest) * (POINTS.side - 1)) / POINTS.period;
  const centre = window.origin.map((_, a) => sum(places.map((place) => place[a])) / count);
  const lines = centre.map((middle, a) => {
    const own = places.map((place) => place[a]);
    return evenly(
      Math.max(Math.min(...own), middle - widest / 2),
      Math.min(Math.max(...own), middle + widest / 2),
      POINTS.side,
    );
  });
  const planes: [number, number][] = [
    [0, 1],
    [0, 2],
    [1, 2],
  ];
  const maps = planes.slice(0, dimension === 2 ? 1 : 3).map(([a, b]): FieldMap => {
    const points = lines[b].map((y) =>
      lines[a].map((x) => {
        const features = featuresOf(centre.with(a, x).with(b, y));
        const own = features.reduce((all, [k, value]) => all + value * weighted(features, covariance[k]), 0);
        const error = Math.sqrt(Math.max(0, own - 2 * weighted(features, withMean) + dot(mean, withMean)));
        return error < VAGUEST ? [rounded(weighted(features, values) - level, 4) + 0, rounded(error, 2)] : [null, null];
      }),
    );
    const [energy, error] = [0, 1].map((n) => points.map((row) => row.map((point) => point[n])));
    return { axes: [a, b], x: lines[a], y: lines[b], energy, error };
  });
  return { variation, maps };
}
