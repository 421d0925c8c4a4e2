/**
 * Finds particles that are far less mobile than the rest, from positions alone.
 *
 * The *step* of a position is its distance to the nearest position of the next sampled frame. The median step is how
 * far a mobile particle gets: by diffusion in a video, and about half the spacing in independent frames. A step of
 * under a third of that is a *hit*. Mobile particles hit by chance, independently from step to step, so a long run of
 * hits at one place is a stuck particle.
 */

import { median } from '../base/numbers.js';
import { type Frames, frameCount, positionCount, spacingOf, windowOf } from '../frames/frames.js';
import { PointGrid } from '../frames/neighbours/point-grid.js';
import { sampleFrames } from './sampling.js';

/** A particle that stayed put: its position in some of the frames, and its median step between those. */
export interface Stay {
  sightings: { frame: number; position: number }[];
  step: number;
}

interface Run {
  /** One entry a step, the first for the start. `size` is (step / largest hit)^d, and infinite for a miss. */
  steps: { frame: number; position: number; distance: number; size: number }[];
  hits: number;
  missesInARow: number;
  /** The sizes of the neighbours' steps, relative to the median step of all. */
  surroundings: number[];
}

/** (largest hit / median step)^d. A mobile particle then hits with probability 1 − 2^(−1/9) = 0.074. */
const HIT_VOLUME = 1 / 9;
/** Taken higher than that, for particles that are somewhat slower than the median. */
const CHANCE_OF_HIT = 0.12;
/** A stuck particle misses when it is not detected. */
const STUCK_HITS = 0.8;
/** Hits are also counted at 1/4, 1/16, … of the volume, where fewer are needed. */
const LEVELS = 6;
const LEAST_HITS = 5;
const FALSE_ALARM = 1e-3;

export function findStays(frames: Frames, coreDistance: number): Stay[] {
  const total = positionCount(frames);
  const perFrame = total / frameCount(frames);
  const least = Math.min(32, Math.max(8, Math.round(400_000 / perFrame)));
  const sampled = sampleFrames(frames, Math.max(10_000, total / 40), least, 64);
  if (sampled.length <= LEAST_HITS) return [];
  // Following a run is cheap, but looking for new ones means a search around every position.
  const starts = sampled.length - LEAST_HITS;
  const searches = Math.max(2, Math.min(5, 50_000 / perFrame), Math.max(2500, total / 100) / perFrame);
  const every = Math.max(1, Math.round(starts / searches));
  const search = new RunSearch(frames, coreDistance, sampled[0]);
  for (let k = 1; k < sampled.length; k++) search.advance(sampled[k], k <= starts ? every : Infinity);
  const chances = search.hitsByLevel.map((hits, level) => Math.max(CHANCE_OF_HIT / 4 ** level, hits / search.steps));
  // By Ville's inequality, a likelihood ratio exceeds 1/α by chance with probability at most α.
  const needed = Math.log((LEVELS * search.steps * every) / FALSE_ALARM);
  return search.runs().flatMap((run) => {
    const stretch = bestStretch(run, chances, needed);
    if (stretch.length === 0) return [];
    return {
      sightings: stretch.map(({ frame, position }) => ({ frame, position })),
      step: median(stretch.map(({ distance }) => distance)),
    };
  });
}

/** The hits in the stretch of a run that is likeliest to be a stuck particle; none if its log odds are too low. */
function bestStretch({ steps, surroundings }: Run, chances: number[], needed: number): Run['steps'] {
  // In a crystallite or a dense cluster the neighbours take short steps too, and set the scale.
  const local = Math.min(1, median(surroundings));
  let best = { odds: needed, from: 0, to: 0, limit: 0 };
  chances.forEach((chance, level) => {
    if (chance >= STUCK_HITS) return;
    const limit = local / 4 ** level;
    let odds = 0;
    for (let from = 1, k = 1; k < steps.length; k++) {
      odds += Math.log(steps[k].size < limit ? STUCK_HITS / chance : (1 - STUCK_HITS) / (1 - chance));
      if (odds > best.odds) best = { odds, from, to: k + 1, limit };
      if (odds < 0) [odds, from] = [0, k + 1];
    }
  });
  return steps.slice(best.from, best.to).filter(({ size }) => size < best.limit);
}

class RunSearch {
  /** The number of steps in the searches for new runs, and how many of them were hits at each level. */
  steps = 0;
  readonly hitsByLevel: number[] = new Array(LEVELS).fill(0);

  private open: Run[] = [];
  private readonly closed: Run[] = [];
  private readonly spacing: number;
  private grid: PointGrid;
  /** The positions of the latest frame that a run already follows. */
  private followed = new Set<number>();
  private sinceSearch = Infinity;

  constructor(
    private readonly frames: Frames,
    private readonly coreDistance: number,
    private frame: number,
  ) {
    this.spacing = spacingOf(frames);
    this.grid = this.gridOf(frame);
  }

  runs(): Run[] {
    return [...this.closed, ...this.open.filter(({ hits }) => hits >= LEAST_HITS)];
  }

  /** Follows the runs into `frame`, and looks for new ones once in `every` steps. */
  advance(frame: number, every: number): void {
    const { coordinates, offsets, dimension } = this.frames;
    if (offsets[frame] === offsets[frame + 1]) return;
    const grid = this.gridOf(frame);
    const steps = this.grid.sample(20).map((from) => {
      grid.nearest(coordinates, from, 0.6 * this.spacing);
      return grid.distance;
    });
    const typical = steps.length > 0 ? median(steps) : 0.5 * this.spacing;
    // A repeated frame says nothing.
    if (typical === 0) return;
    const reach = typical * HIT_VOLUME ** (1 / dimension);
    const searching = every < Infinity && ++this.sinceSearch >= every;
    const runs = searching ? this.open.concat(this.newRuns(grid, reach)) : this.open;

    this.open = [];
    this.followed = new Set();
    for (const run of runs) {
      const from = run.steps[run.steps.length - 1 - run.missesInARow].position;
      const position = grid.nearest(coordinates, from, reach);
      const { distance } = grid;
      const hit = position >= 0 && !this.followed.has(position);
      const size = hit ? (distance / reach) ** dimension : Infinity;
      run.steps.push({ frame, position, distance, size });
      run.missesInARow = hit ? 0 : run.missesInARow + 1;
      if (hit) {
        this.followed.add(position);
        for (let level = 0; searching && level < LEVELS && size * 4 ** level < 1; level++) this.hitsByLevel[level]++;
        if (++run.hits >= LEAST_HITS - 1 && run.surroundings.length < 5) {
          run.surroundings.push((this.neighboursStep(from, grid) / typical) ** dimension);
        }
      }
      if (run.missesInARow <= Math.min(run.hits, 4)) this.open.push(run);
      else if (run.hits >= LEAST_HITS) this.closed.push(run);
    }
    this.frame = frame;
    this.grid = grid;
  }

  /** A run for each position of the latest frame that none follows, and whose next step is a hit. */
  private newRuns(next: PointGrid, reach: number): Run[] {
    const { frames, frame, followed } = this;
    const runs: Run[] = [];
    for (const position of hitsIn(frames, frame, next, reach)) {
      if (followed.has(position)) continue;
      runs.push({ steps: [{ frame, position, distance: 0, size: 0 }], hits: 0, missesInARow: 0, surroundings: [] });
    }
    this.sinceSearch = 0;
    this.steps += frames.offsets[frame + 1] - frames.offsets[frame];
    return runs;
  }

  private gridOf(frame: number): PointGrid {
    const { coordinates, offsets } = this.frames;
    return new PointGrid(coordinates, offsets[frame], offsets[frame + 1], windowOf(this.frames, frame), this.spacing);
  }

  /**
   * The third shortest step among the six nearest neighbours: it takes three to make a cage. Those inside the core
   * are stuck to the particle itself, and do not count.
   */
  private neighboursStep(position: number, next: PointGrid): number {
    const { coordinates } = this.frames;
    const found = new Map<number, number>();
    this.grid.nearest(
      coordinates,
      position,
      Math.min(Math.max(this.spacing, 2.4 * this.coreDistance), 4 * this.spacing),
      found,
    );
    const steps = [...found]
      .filter(([, squared]) => squared > (0.8 * this.coreDistance) ** 2)
      .sort((a, b) => a[1] - b[1])
      .slice(0, 6)
      .map(([neighbour]) => (next.nearest(coordinates, neighbour, this.spacing) < 0 ? Infinity : next.distance));
    return steps.sort((a, b) => a - b)[2] ?? Infinity;
  }
}

function hitsIn({ coordinates, offsets }: Frames, frame: number, next: PointGrid, reach: number): number[] {
  const hits: number[] = [];
  for (let position = offsets[frame], end = offsets[frame + 1]; position < end; position++) {
    if (next.nearest(coordinates, position, reach) >= 0) hits.push(position);
  }
  return hits;
}
