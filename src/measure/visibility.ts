/** The pairs that independent particles would show, in a window of any shape. */
import { evenPoint } from '../base/even-points.js';
import { product } from '../base/numbers.js';
import { densityOf, type Frames, positionCount } from '../frames/frames.js';
import { cloudMap, pooledFrames } from '../frames/window/density-map.js';
import { inViewTest } from '../frames/window/outline.js';
import { excludedTest, positionsInView } from '../frames/window/regions.js';
import type { Region } from '../frames/window/shape.js';
import {
  boxOf,
  edgeVectors,
  heightsOf,
  isPlain,
  reciprocalVectors,
  visibleShare,
  volumeOf,
} from '../frames/window/window.js';

/**
 * If one particle has the probability density p(x), two independent ones are a vector r apart with the density
 * ∫ p(x) p(x + r) dx. Its mean over directions is `share(r) / volume`. In an evenly filled window these are the share
 * of a shell that is in view, and the volume in view.
 */
export interface Visibility {
  volume: number;
  share(r: number): number;
}

/** The share is integrated at this many distances, and is linear between them. */
const NODES = 24;

/** For distances up to `reach`, in the first frame's window. The integral is over this many `points`, unless it has a closed form. */
export function visibilityOf(frames: Frames, regions: Region[], reach: number, points: number): Visibility {
  const { window } = frames;
  if (isPlain(window) && regions.length === 0) {
    const heights = heightsOf(window);
    return { volume: volumeOf(window), share: (r) => visibleShare(window, r, heights) };
  }
  const { overlaps, mass } = integrate(frames, regions, reach, points);
  const exact = regions.length === 0 && !window.cloud;
  return {
    volume: exact ? volumeOf(window) : (product(window.size) * mass ** 2) / (points * overlaps[0]),
    share(r) {
      const along = reach > 0 ? (NODES * r) / reach : 0;
      const node = Math.min(Math.floor(along), NODES - 1);
      return (overlaps[node] + (along - node) * (overlaps[node + 1] - overlaps[node])) / overlaps[0];
    },
  };
}

/** The points over which a volume is integrated, for an error of about 0.1%. */
const VOLUME_POINTS = 16_384;

/** The same frames, with the density of the part that is in view and that the regions leave. */
export function withDensityInView(frames: Frames, regions: Region[]): Frames {
  const inView = positionsInView(frames, regions);
  if (inView === frames) return frames;
  const kept = positionCount(inView) / positionCount(frames);
  const filled = visibilityOf(frames, regions, 0, VOLUME_POINTS).volume / volumeOf(frames.window);
  return kept > 0 && filled > 0 ? { ...frames, density: (densityOf(frames) * kept) / filled } : frames;
}

/** Σ p(x) p(x + r e) at each node and Σ p(x), over points x and directions e, for a p that is not normalised. */
function integrate(frames: Frames, regions: Region[], reach: number, points: number) {
  const { window, dimension } = frames;
  const { outline, cloud, periodic } = window;
  const [[lx], [xy, ly], [xz, yz, lz]] = edgeVectors(window);
  const [x0, y0, z0 = 0] = window.origin;
  const g = reciprocalVectors(window).flat();
  const inView = outline && inViewTest(outline);
  const excluded = regions.length > 0 ? excludedTest(regions, window) : undefined;
  const map = cloud && cloudMap(pooledFrames(frames, 10 * points), dimension, boxOf(window), !!outline);
  const wrap = (fraction: number, axis: number): number => fraction - (periodic[axis] ? Math.floor(fraction) : 0);

  /** The cell of the map at these fractional coordinates, 0 without a map, and −1 where nothing is seen. */
  const cellAt = (a: number, b: number, c: number): number => {
    if (a < 0 || a > 1 || b < 0 || b > 1 || c < 0 || c > 1) return -1;
    const x = x0 + a * lx + b * xy + c * xz;
    const y = y0 + b * ly + c * yz;
    const z = z0 + c * lz;
    if ((inView && !inView(x, y)) || excluded?.(x, y, z)) return -1;
    return map ? map.cellOf(x, y, z) : 0;
  };

  const overlaps = new Float64Array(NODES + 1);
  let mass = 0;
  for (let k = 0; k < points; k++) {
    const [a, b, c] = [evenPoint(k, 0), evenPoint(k, 1), dimension === 3 ? evenPoint(k, 3) : 0];
    const own = cellAt(a, b, c);
    const density = own < 0 ? 0 : (map?.counts[own] ?? 1);
    if (density === 0) continue;
    mass += density;
    const [angle, ez] = [2 * Math.PI * evenPoint(k, 2), dimension === 3 ? 2 * evenPoint(k, 4) - 1 : 0];
    const [ex, ey] = [Math.sqrt(1 - ez * ez) * Math.cos(angle), Math.sqrt(1 - ez * ez) * Math.sin(angle)];
    const [da, db, dc] = [g[0] * ex + g[1] * ey + g[2] * ez, g[4] * ey + g[5] * ez, g[8] * ez];
    for (let node = 0; node <= (reach > 0 ? NODES : 0); node++) {
      const r = (node * reach) / NODES;
      const cell = cellAt(wrap(a + r * da, 0), wrap(b + r * db, 1), wrap(c + r * dc, 2));
      // A position makes no pair with itself.
      if (cell >= 0) overlaps[node] += map ? density * (map.counts[cell] - Number(cell === own)) : 1;
    }
  }
  return { overlaps, mass };
}
