import { sum } from '../base/numbers.js';
import { allocate, type Frames, frameCount, positionCount, windowOf } from '../frames/frames.js';
import type { Region } from '../frames/window/shape.js';
import { ballVolume, volumeOf } from '../frames/window/window.js';
import { cellCount, type Layout, layOut, shareOf, tileCount } from './layout.js';
import type { Runner } from './runner.js';
import { type Visibility, visibilityOf } from './visibility.js';
import { UNWEIGHTED } from './weighting.js';

/** The points over which the share of a shell in view is integrated, for an error of about 1%. */
const POINTS = 4096;

/** How many pairs are closer than each distance, scaled up to all the data if a subset was counted. */
export class PairHistogram {
  readonly binWidth: number;
  private readonly visibility: Visibility;
  private readonly bins: number;
  private readonly cumulative: Float64Array;
  /** Σ N(N − 1)/2V over the frames, minus the share of excluded regions. */
  private readonly idealDensity: number = 0;

  constructor(
    private readonly frames: Frames,
    readonly radius: number,
    private readonly layout: Layout,
    private readonly counts: Uint32Array,
  ) {
    const bins = counts.length / cellCount(layout) - 1;
    this.bins = bins;
    this.cumulative = new Float64Array(bins + 1);
    this.binWidth = radius / bins;
    this.visibility = visibilityOf(frames, [], radius, POINTS);
    const { cumulative } = this;
    for (let at = 0; at < counts.length; at += bins + 1) addCounts(cumulative, counts.subarray(at, at + bins));
    const scale = 0.5 / shareOf(frames, layout);
    for (let bin = 1; bin <= bins; bin++) cumulative[bin] = cumulative[bin - 1] + scale * cumulative[bin];
    let counted = 0;
    for (let at = bins; at < counts.length; at += bins + 1) counted += counts[at];
    const kept = (2 * scale * counted * (frames.only?.share ?? 1)) / positionCount(frames);
    for (let frame = 0; frame < frameCount(frames); frame++) {
      const count = frames.offsets[frame + 1] - frames.offsets[frame];
      this.idealDensity += (kept * count * (count - 1)) / (2 * volumeOf(windowOf(frames, frame)));
    }
  }

  get share(): number {
    return shareOf(this.frames, this.layout);
  }

  /** The number of pairs closer than r. */
  below(r: number): number {
    const along = Math.max(0, Math.min(r / this.binWidth, this.bins));
    const bin = Math.min(Math.floor(along), this.bins - 1);
    return this.cumulative[bin] + (along - bin) * (this.cumulative[bin + 1] - this.cumulative[bin]);
  }

  /** The first edge of a bin with at least `count` pairs below it, or else the radius. */
  distanceOf(count: number): number {
    let [low, high] = [0, this.bins];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.cumulative[middle] >= count) high = middle;
      else low = middle;
    }
    return high * this.binWidth;
  }

  /** The distance below which there are `count` pairs, taking those of a bin to be spread evenly across it. */
  quantile(count: number): number {
    const edge = this.distanceOf(count);
    const [inner, outer] = [this.below(edge - this.binWidth), this.below(edge)];
    return outer > inner ? edge - this.binWidth * Math.min(1, (outer - count) / (outer - inner)) : edge;
  }

  /** The mean of g(r) between two distances. */
  g(from: number, to: number): number {
    return (this.below(to) - this.below(from)) / this.ideal(from, to);
  }

  /** The number of pairs that an ideal gas would have between them. */
  ideal(from: number, to: number): number {
    const { dimension } = this.frames;
    const shell =
      (ballVolume(dimension, to) - ballVolume(dimension, from)) *
      this.visibility.share(Math.min((from + to) / 2, this.radius));
    return this.idealDensity * shell;
  }

  /**
   * How many times the number of pairs between two distances varies more, between long stretches of the run, than it
   * would if every pair were independent. Video sees each encounter in many frames.
   */
  overdispersion(from: number, to: number): number {
    const { counts, layout } = this;
    const tiles = tileCount(layout);
    const batches = Math.min(layout.slices, Math.max(2, Math.round(32 / tiles)));
    const [pairs, particles] = [0, 1].map(() => new Float64Array(batches * tiles));
    for (let cell = 0; cell < cellCount(layout); cell++) {
      const block = Math.floor((Math.floor(cell / tiles) * batches) / layout.slices) * tiles + (cell % tiles);
      const row = counts.subarray(cell * (this.bins + 1), (cell + 1) * (this.bins + 1));
      pairs[block] +=
        sum(row.subarray(Math.round(from / this.binWidth), Math.min(this.bins, Math.ceil(to / this.binWidth)))) / 2;
      particles[block] += row[this.bins];
    }
    // Each tile has its own rate, so that a sample that is merely uneven does not count.
    const ofTile = (sums: Float64Array, tile: number): number =>
      sums.reduce((total, term, block) => total + (block % tiles === tile ? term : 0), 0);
    const rates = Array.from({ length: tiles }, (_, tile) => ofTile(pairs, tile) / ofTile(particles, tile) || 0);
    const squares = pairs.reduce(
      (total, count, block) => total + (count - rates[block % tiles] * particles[block]) ** 2,
      0,
    );
    const all = sum(pairs);
    if (batches < 2 || all === 0) return 1;
    const frames = Math.ceil(frameCount(this.frames) / layout.stride);
    // Counts that do not vary at all come from one frame, repeated.
    return squares < 1e-9 * all && all > 50 ? frames : Math.min(frames, (squares / all) * (batches / (batches - 1)));
  }
}

function addCounts(cumulative: Float64Array, counts: Uint32Array): void {
  for (let bin = 0; bin < counts.length; bin++) cumulative[bin + 1] += counts[bin];
}

/** Counts the pairs within `radius`, on all the data or on a subset of about `positions`. */
export async function countPairs(
  frames: Frames,
  radius: number,
  run: Runner,
  regions: Region[],
  { positions, bins = 2048 }: { positions?: number; bins?: number } = {},
): Promise<PairHistogram> {
  const layout = layOut(frames, { positions, slices: positions ? 2 : 8, cells: positions ? 1 : 32, reach: radius / 2 });
  const counts = allocate(Uint32Array, cellCount(layout) * (bins + 1));
  const work = { bins, binWidth: radius / bins, counts };
  // A region is kept at a distance, or its pairs would be counted from outside it.
  const weighting = { ...UNWEIGHTED, regions, clearance: { inner: radius, outer: radius } };
  await run('Surveying the pairs', { kernel: 'countPairs', work, frames, layout, weighting, radius });
  return new PairHistogram(frames, radius, layout, counts);
}
