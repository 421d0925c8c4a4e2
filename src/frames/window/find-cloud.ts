/** Finds the faces of the window before which the particles thin out to nearly nothing. */
import { product, sum } from '../../base/numbers.js';
import { cloudMap, type DensityMap, glimpseOf, type Positions, pooledFrames } from './density-map.js';
import { boxOf, type Cloud, volumeOf, type Window } from './window.js';

/** The positions for a first look, and for the measurement. */
const POSITIONS = { first: 4000, all: 100_000, fewest: 200 };

/**
 * A face can fade only if this share of the data's extent, next to it, holds less than that share of the positions.
 * The outer row of a crystal thins out too, but it holds more.
 */
const SLAB = { depth: 0.15, share: 0.1 };

/** So few particles may each have a trap of its own, and then one of them fills the slab. */
const TWEEZERS = 4;

/**
 * The outermost positions, as a share of all, and the most that the density around them may be, over the typical one.
 * At a sharp edge of any shape it is a half or more, and at a corner a quarter. Scarce data make the layer thicker,
 * and the density in the tail of a Gaussian is up to eight times the share beyond.
 */
const RIM = { share: 0.001, fewest: 8, density: 0.08, perShare: 8, most: 0.2 };

/** The same for a thicker layer. Behind stray detections, or the blurred edge of a view, it is in the full sample. */
const FRINGE = { share: 0.03, density: 0.3 };

/** The most variance over mean in the number of particles, if the same ones are seen throughout, bar a few misses. */
const CONSERVED = 0.1;

/** The share of the positions that the bulk leaves out at a face that fades. */
const BEYOND_BULK = 0.05;

export function findCloud(data: Positions, window: Window): Cloud | undefined {
  const { dimension, offsets } = data;
  const conserved = numberVariance(data) < CONSERVED;
  const held = conserved && offsets[offsets.length - 1] <= TWEEZERS * (offsets.length - 1);
  const first = glimpseOf(data, POSITIONS.first);
  const thin = window.periodic.flatMap((closed, axis) =>
    thinEnds(valuesAlong(first, dimension, axis)).map((few) => !closed && (few || held)),
  );
  if (!thin.includes(true)) return undefined;

  const pooled = pooledFrames(data, POSITIONS.all);
  const sorted = window.size.map((_, axis) => valuesAlong(pooled, dimension, axis).sort());
  const count = sorted[0].length;
  const extent = sorted.flatMap((values) => [values[0], values[count - 1]]);
  if (count < POSITIONS.fewest || sorted.some((values) => values[0] === values[count - 1])) return undefined;
  const map = cloudMap(pooled, dimension, extent, false);
  const quantile = (face: number, share: number): number => boundOf(sorted[face >> 1], face % 2, share);
  const thinnest = conserved ? RIM.most : Math.min(RIM.density + (RIM.perShare * RIM.fewest) / count, RIM.most);

  const rims = thin.map((candidate, face) => {
    if (!candidate) return Infinity;
    const [rim, fringe] = [
      Math.max(RIM.share, RIM.fewest / count),
      Math.max(FRINGE.share, (2 * RIM.fewest) / count),
    ].map((share) => layerBeyond(pooled, dimension, map, face, quantile(face, share)));
    const gradual = fringe.density < FRINGE.density && fringe.density > 1.5 * rim.density;
    // In a slow video one particle's furthest excursion looks like a fringe, but it does not recur.
    return conserved || (gradual && fringe.quarters >= Math.min(3, pooled.length)) ? rim.density : Infinity;
  });
  // One face may pass the looser limit by chance, but not all of them.
  const isolated = rims.every((density) => density < thinnest);
  const fades = rims.map((density) => isolated || density < RIM.density);
  if (!fades.includes(true)) return undefined;
  const bulk = boxOf(window).map((bound, face) => (fades[face] ? quantile(face, BEYOND_BULK) : bound));
  return { fades, bulk, volume: volumeFilled(map) };
}

/** For a cloud that fades along z alone, in a field of view with an outline. */
export function cloudInColumn(data: Positions, cloud: Cloud, window: Window): Cloud {
  const map = cloudMap(pooledFrames(data, POSITIONS.all), data.dimension, boxOf(window), true);
  return { ...cloud, volume: (volumeFilled(map) * volumeOf(window)) / product(window.size) };
}

/** 1/∫p², from the chance that two positions share a cell. */
function volumeFilled({ bounds, cells, total, company }: DensityMap): number {
  const cell = product(cells.map((count, axis) => (bounds[2 * axis + 1] - bounds[2 * axis]) / count));
  return (cell * (total - 1)) / company;
}

function valuesAlong(pooled: Float64Array[], dimension: number, axis: number): Float64Array {
  const values = new Float64Array(sum(pooled.map(({ length }) => length)) / dimension);
  let count = 0;
  for (const points of pooled) for (let at = axis; at < points.length; at += dimension) values[count++] = points[at];
  return values;
}

/** Whether few positions are near the lower end of their extent, and near the upper. */
function thinEnds(values: Float64Array): boolean[] {
  let [low, high, below, above] = [Infinity, -Infinity, 0, 0];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  const depth = SLAB.depth * (high - low);
  for (let k = 0; k < values.length; k++) {
    if (values[k] <= low + depth) below++;
    if (values[k] >= high - depth) above++;
  }
  return [below, above].map((count) => count < SLAB.share * values.length);
}

/** The value beyond which this share of them lie, on the lower side (0) or the upper (1). */
function boundOf(sorted: Float64Array, side: number, share: number): number {
  return sorted[Math.round((sorted.length - 1) * (side ? 1 - share : share))];
}

/** The density around the positions beyond a bound, over the typical one, and how many quarters of the run have any. */
function layerBeyond(pooled: Float64Array[], dimension: number, map: DensityMap, face: number, bound: number) {
  const [axis, outward] = [face >> 1, face % 2 ? 1 : -1];
  const quarters = new Set<number>();
  let [count, company] = [0, 0];
  for (let frame = 0; frame < pooled.length; frame++) {
    const points = pooled[frame];
    for (let at = 0; at < points.length; at += dimension) {
      if (outward * (points[at + axis] - bound) < 0) continue;
      company += map.counts[map.cellOf(points[at], points[at + 1], points[at + dimension - 1])] - 1;
      count++;
      quarters.add(Math.floor((4 * frame) / pooled.length));
    }
  }
  return { density: company / count / map.company, quarters: quarters.size };
}

/** The variance of the number of particles in a frame, over its mean. Infinite where too few frames show it. */
function numberVariance({ offsets }: Positions): number {
  const frames = offsets.length - 1;
  const mean = offsets[frames] / frames;
  let squares = 0;
  for (let frame = 0; frame < frames; frame++) squares += (offsets[frame + 1] - offsets[frame] - mean) ** 2;
  return frames < 10 ? Infinity : squares / frames / mean;
}
