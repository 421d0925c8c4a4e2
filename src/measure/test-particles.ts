import { type Frames, windowOf } from '../frames/frames.js';
import { Neighbours } from '../frames/neighbours.js';
import { edgeVectors, heightsOf, reciprocalVectors, type Window } from '../frames/window.js';
import { type Layout, tileCount } from './layout.js';

/** An immobile particle: no test particle, but it exerts forces. */
export const STUCK = 1;
/** Half of an impossibly close pair, and perhaps not there at all: neither it nor its neighbours are test particles. */
export const SUSPECT = 2;

/** A weight that rises from 0 at `inner` to 1 at `outer`, as t²(3 − 2t). */
export interface Ramp {
  inner: number;
  outer: number;
}

/**
 * Which particles count, and how much. The identity ⟨B·F + ∇·B⟩ = 0 holds for wB as it does for B, for any smooth
 * weight w, so data can be left out without bias as long as ∇w is counted.
 */
export interface Weighting {
  /** In the distance to each open edge and excluded region. With `inner` equal to `outer` the cut is sharp. */
  edge: Ramp;
  /** In the distance to each neighbour. */
  core?: Ramp;
  /** In the distance to each suspect neighbour. */
  shadow?: Ramp;
  /** STUCK and SUSPECT, for each position. */
  flags?: Uint8Array;
  /** Boxes to leave out: x0, x1, y0, y1 and perhaps z0, z1. */
  regions?: number[][];
  /** In the distance to each region, if not as for the edges. */
  clearance?: Ramp;
}

/** Every particle, with weight 1. */
export const UNWEIGHTED: Weighting = { edge: { inner: -Infinity, outer: -Infinity } };

/**
 * Steps through the test particles of a frame, with their neighbours and weights:
 *
 *     particles.start(frame);
 *     while (particles.next()) { ...particles.weight, particles.count, particles.neighbours.r[k]... }
 */
export class TestParticles {
  readonly neighbours = new Neighbours();
  /** The current particle's slot in `neighbours`, its tile, and its number of neighbours. */
  slot = -1;
  tile = 0;
  count = 0;
  /** The weight w, then the three components of ∇ ln w. */
  readonly weight = new Float64Array(4);

  private frames!: Frames;
  private radius = 0;
  private weighting = UNWEIGHTED;
  private firstTile = 0;
  private endTile = 0;
  private zoom = 1;
  private tiles: number[] = [];
  /** For each axis: the unit normal of its faces, the height, 1 if open, and the start and scale of its tiles. */
  private readonly axes = new Float64Array(21);
  private regions: number[][] = [];

  /** Sets what `start` and `next` will visit: the tiles from `firstTile` up to `endTile`. */
  configure(
    frames: Frames,
    layout: Layout,
    weighting: Weighting,
    radius: number,
    firstTile = 0,
    endTile?: number,
  ): this {
    this.frames = frames;
    this.radius = radius;
    this.weighting = weighting;
    this.zoom = layout.zoom;
    this.tiles = layout.tiles;
    this.firstTile = firstTile;
    this.endTile = endTile ?? tileCount(layout);
    this.place(0);
    return this;
  }

  start(frame: number): void {
    if (this.frames.windows) this.place(frame);
    this.neighbours.load(this.frames, frame, this.radius);
    this.slot = -1;
  }

  /** Moves to the next particle with a weight above zero. False at the end of the frame. */
  next(): boolean {
    const { neighbours } = this;
    const { flags, core, shadow } = this.weighting;
    for (let slot = this.slot + 1; slot < neighbours.slots; slot++) {
      const position = neighbours.position[slot];
      if (position < 0 || (flags !== undefined && flags[position] !== 0) || !this.locate(slot)) continue;
      if (this.regions.length > 0 && !this.avoidRegions(slot)) continue;
      this.count = neighbours.gather(slot);
      if (core !== undefined && !this.fadeByNeighbours(core)) continue;
      if (shadow !== undefined && flags !== undefined && !this.fadeBySuspects(shadow, flags)) continue;
      this.slot = slot;
      return true;
    }
    this.slot = neighbours.slots;
    return false;
  }

  /** Multiplies the current weight by a ramp in each neighbour's distance. False if that makes it zero. */
  fadeByNeighbours(ramp: Ramp): boolean {
    const { r, ex, ey, ez } = this.neighbours;
    for (let k = 0; k < this.count; k++) {
      if (r[k] < ramp.outer && !this.fade(ramp, r[k], ex[k], ey[k], ez[k])) return false;
    }
    return true;
  }

  private fadeBySuspects(ramp: Ramp, flags: Uint8Array): boolean {
    const { r, ex, ey, ez, other, position } = this.neighbours;
    for (let k = 0; k < this.count; k++) {
      const at = position[other[k]];
      if (r[k] >= ramp.outer || (flags[at < 0 ? ~at : at] & SUSPECT) === 0) continue;
      if (!this.fade(ramp, r[k], ex[k], ey[k], ez[k])) return false;
    }
    return true;
  }

  /** Applies a ramp to a distance below its outer end, which grows in the direction (x, y, z). */
  private fade({ inner, outer }: Ramp, distance: number, x: number, y: number, z: number): boolean {
    if (distance <= inner) return false;
    const t = (distance - inner) / (outer - inner);
    const slope = (6 * (1 - t)) / ((3 - 2 * t) * (distance - inner));
    const { weight } = this;
    weight[0] *= t * t * (3 - 2 * t);
    weight[1] += slope * x;
    weight[2] += slope * y;
    weight[3] += slope * z;
    return true;
  }

  /** Finds the tile and starts the weight from the edges. False for a particle that is not to be visited. */
  private locate(slot: number): boolean {
    const { axes, tiles, weight } = this;
    const { edge } = this.weighting;
    const x = this.neighbours.x[slot];
    const y = this.neighbours.y[slot];
    const z = this.neighbours.z[slot];
    weight[0] = 1;
    weight[1] = weight[2] = weight[3] = 0;
    let tile = 0;
    for (let axis = tiles.length - 1; axis >= 0; axis--) {
      const at = 7 * axis;
      const depth = axes[at] * x + axes[at + 1] * y + axes[at + 2] * z;
      if (axes[at + 4] !== 0) {
        const rest = axes[at + 3] - depth;
        if (depth < edge.outer && !this.fade(edge, depth, axes[at], axes[at + 1], axes[at + 2])) return false;
        if (rest < edge.outer && !this.fade(edge, rest, -axes[at], -axes[at + 1], -axes[at + 2])) return false;
      }
      const along = (depth - axes[at + 5]) * axes[at + 6];
      if (this.zoom < 1 && (along < 0 || along >= tiles[axis])) return false;
      tile = tile * tiles[axis] + Math.max(0, Math.min(along | 0, tiles[axis] - 1));
    }
    this.tile = tile;
    return tile >= this.firstTile && tile < this.endTile;
  }

  private avoidRegions(slot: number): boolean {
    const edge = this.weighting.clearance ?? this.weighting.edge;
    const { x, y, z } = this.neighbours;
    for (const box of this.regions) {
      const dx = x[slot] - Math.max(box[0], Math.min(x[slot], box[1]));
      const dy = y[slot] - Math.max(box[2], Math.min(y[slot], box[3]));
      const dz = box.length > 4 ? z[slot] - Math.max(box[4], Math.min(z[slot], box[5])) : 0;
      const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (distance === 0) return false;
      if (distance < edge.outer && !this.fade(edge, distance, dx / distance, dy / distance, dz / distance))
        return false;
    }
    return true;
  }

  private place(frame: number): void {
    const window = windowOf(this.frames, frame);
    const reciprocal = reciprocalVectors(window);
    heightsOf(window).forEach((height, axis) => {
      const open = !window.periodic[axis];
      const margin = open ? Math.max(0, this.weighting.edge.inner) : 0;
      const span = (height - 2 * margin) * this.zoom;
      const normal = reciprocal[axis].map((component) => component * height);
      this.axes.set([...normal, height, Number(open), (height - span) / 2, this.tiles[axis] / span], 7 * axis);
    });
    this.regions = (this.weighting.regions ?? []).flatMap((box) => imagesOfRegion(box, window));
  }
}

/** A region's box from the window's origin, and its images across the periodic faces. */
function imagesOfRegion(box: number[], window: Window): number[][] {
  let boxes = [box.map((bound, i) => bound - window.origin[i >> 1])];
  edgeVectors(window).forEach((edge, axis) => {
    if (!window.periodic[axis] || 2 * axis >= box.length) return;
    boxes = boxes.flatMap((each) => [-1, 0, 1].map((shift) => each.map((bound, i) => bound + shift * edge[i >> 1])));
  });
  return boxes;
}
