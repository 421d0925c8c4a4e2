/** Finds a sharp edge inside the window's box, beyond which no particle is ever seen. */
import { sum } from '../../base/numbers.js';
import { DensityMap, glimpseOf, type Positions, pooledFrames } from './density-map.js';
import { FilledCells } from './filled-cells.js';
import { measuresOf, type Outline } from './outline.js';
import { traceOutline } from './trace-outline.js';
import { boxOf, type Window } from './window.js';

/** The positions for a first look, and for tracing. */
const POSITIONS = { first: 12_000, all: 200_000 };

/** The mean count in a cell of the finest map; the most cells in one; and the fewest, in all and along a side. */
const CELLS = { count: 20, most: 10_000, fewest: 80, side: 4 };

/** One cell in from an edge, the density is at least this share of that further in. One cell out, it is at most that. */
const SHARP = { inside: 0.85, outside: 0.06 };

/** A field of view has few holes, and most of it is clear of its edge. Clusters and gels are not like that. */
const SIMPLE = { holes: 4, clear: 0.4 };

/** The most P²/4πA, for a perimeter P and an area A, that is believed of particles that hardly move. An L has 1.7. */
const COMPACT = 2;

/** Any shape is believed from this many of the finest even maps. */
const FINEST = 2;

export function findOutline(data: Positions, window: Window): Outline | undefined {
  const bounds = boxOf(window).slice(0, 4);
  const [first] = cleanMaps(glimpseOf(data, POSITIONS.first), data.dimension, bounds);
  if (!first?.empty) return undefined;

  let tried = 0;
  for (const cells of cleanMaps(pooledFrames(data, POSITIONS.all), data.dimension, bounds)) {
    const outline = outlineOf(cells, data);
    // Any slope looks sharp on a coarse enough map. But a round edge may well be blurred, as by vignetting.
    const round = outline?.edge && 'circle' in outline.edge && outline.holes.length === 0;
    if (outline && cells.even && tried < FINEST) return outline;
    if (outline && round) return { ...outline, doubt: 2 * outline.doubt };
    if (cells.even) tried++;
  }
  return undefined;
}

/** Maps with square cells, from fine to coarse, without those whose cells are too small to be filled for certain. */
function* cleanMaps(pooled: Float64Array[], dimension: number, bounds: number[]): Generator<FilledCells> {
  const sides = [bounds[1] - bounds[0], bounds[3] - bounds[2]];
  const total = sum(pooled.map(({ length }) => length)) / dimension;
  for (let count = Math.min(total / CELLS.count, CELLS.most); count >= CELLS.fewest; count /= 2) {
    const cells = sides.map((side) => Math.round(side * Math.sqrt(count / (sides[0] * sides[1]))));
    if (Math.min(...cells) < CELLS.side) return;
    const map = new FilledCells(new DensityMap(pooled, dimension, bounds, cells));
    if (map.clean) yield map;
  }
}

function outlineOf(cells: FilledCells, { offsets }: Positions): Outline | undefined {
  const { counts, bounds } = cells.map;
  const depths = cells.depths();
  const [outside, inside, further] = [-2, 2, 3].map((depth) => counts.filter((_, cell) => depths[cell] === depth));
  const mean = (layer: Uint32Array): number => sum(layer) / layer.length;
  const nextFurther = counts.filter((_, k) => depths[k] === 3 && cells.around(k, 2).some((each) => depths[each] === 2));
  const level = mean(inside);
  const error = Math.hypot(...Array.from(inside, (count) => count - level)) / inside.length;
  const sharp = level + 2 * error > SHARP.inside * mean(nextFurther) && mean(outside) < SHARP.outside * level;
  const filled = counts.length - cells.empty;
  if (!sharp || inside.length + further.length < SIMPLE.clear * filled) return undefined;

  const doubt = Math.max((bounds[1] - bounds[0]) / cells.columns, (bounds[3] - bounds[2]) / cells.rows) / 2;
  const outline = { ...traceOutline(cells, depths), doubt };
  if (outline.holes.length > SIMPLE.holes) return undefined;
  // Cells that hold less than a particle at a time are all filled only if the particles move about, and the edge stays.
  if (offsets[offsets.length - 1] / (offsets.length - 1) < filled) return outline;
  const { area, perimeter } = measuresOf(outline, bounds);
  return outline.holes.length === 0 && perimeter ** 2 < COMPACT * 4 * Math.PI * area ? outline : undefined;
}
