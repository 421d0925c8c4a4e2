/**
 * Finds particles that are far less mobile than the rest, from positions alone.
 *
 * The *step* of a position is its distance to the nearest position of the next sampled frame. The median step is how
 * far a mobile particle gets: by diffusion in a video, and about half the spacing in independent frames. A step of
 * under a third of that is a *hit*. Mobile particles hit by chance, independently from step to step, so a long run of
 * hits at one place is a stuck particle.
 */
import { type Frames, positionCount, spacingOf, windowOf } from '../frames/frames.js';
import { PointGrid } from './point-grid.js';
import { median, sampleFrames } from './sampling.js';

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
const FALSE_ALARM = 1e-3;

export function findStays(frames: Frames, coreDistance: number): Stay[] {
  const sampled = sampleFrames(frames, Math.max(8000, positionCount(frames) / 30), 8, 96);
  if (sampled.length < 4) return [];
  const search = new RunSearch(frames, coreDistance, sampled[0]);
  for (const frame of sampled.slice(1)) search.advance(frame);
  const chances = search.hitsByLevel.map((hits, level) => Math.max(CHANCE_OF_HIT / 4 ** level, hits / search.steps));
  // By Ville's inequality, a likelihood ratio exceeds 1/α by chance with probability at most α.
  const needed = Math.log((search.steps * LEVELS) / FALSE_ALARM);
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
  /** The number of steps seen, and how many of them were hits at each level. */
  steps = 0;
  readonly hitsByLevel: number[] = new Array(LEVELS).fill(0);

  private open: Run[] = [];
  private readonly closed: Run[] = [];
  private readonly spacing: number;
  private grid: PointGrid;
  /** For each position of the latest frame, whether a run already follows it. */
  private followed: Uint8Array;

  constructor(
    private readonly frames: Frames,
    private readonly coreDistance: number,
    private frame: number,
  ) {
    this.spacing = spacingOf(frames);
    this.grid = this.gridOf(frame);
    this.followed = new Uint8Array(frames.offsets[frame + 1] - frames.offsets[frame]);
  }

  runs(): Run[] {
    return [...this.closed, ...this.open].filter((run) => run.surroundings.length > 0);
  }

  advance(frame: number): void {
    const { coordinates, offsets, dimension } = this.frames;
    if (offsets[frame] === offsets[frame + 1]) return;
    const grid = this.gridOf(frame);
    const typical = this.medianStep(grid);
    // A repeated frame says nothing.
    if (typical === 0) return;
    const reach = typical * HIT_VOLUME ** (1 / dimension);
    const followed = new Uint8Array(offsets[frame + 1] - offsets[frame]);

    const stillOpen: Run[] = [];
    const extend = (run: Run, from: number, position: number): void => {
      const hit = position >= 0 && !followed[position - offsets[frame]];
      const { distance } = grid;
      const size = hit ? (distance / reach) ** dimension : Infinity;
      run.steps.push({ frame, position, distance, size });
      run.missesInARow = hit ? 0 : run.missesInARow + 1;
      if (hit) {
        followed[position - offsets[frame]] = 1;
        for (let level = 0; level < LEVELS && size < 4 ** -level; level++) this.hitsByLevel[level]++;
        if (++run.hits >= 3 && run.surroundings.length < 5) {
          run.surroundings.push((this.neighboursStep(from, grid) / typical) ** dimension);
        }
      }
      if (run.missesInARow <= Math.min(run.hits, 4)) stillOpen.push(run);
      else if (run.hits >= 3) this.closed.push(run);
    };
    for (const run of this.open) {
      const from = run.steps[run.steps.length - 1 - run.missesInARow].position;
      extend(run, from, grid.nearest(coordinates, from, reach));
    }
    const first = offsets[this.frame];
    for (let from = first; from < offsets[this.frame + 1]; from++) {
      const position = this.followed[from - first] ? -1 : grid.nearest(coordinates, from, reach);
      if (position < 0) continue;
      const start = { frame: this.frame, position: from, distance: 0, size: 0 };
      extend({ steps: [start], hits: 0, missesInARow: 0, surroundings: [] }, from, position);
    }
    this.steps += this.followed.length;
    [this.open, this.frame, this.grid, this.followed] = [stillOpen, frame, grid, followed];
  }

  private gridOf(frame: number): PointGrid {
    const { coordinates, offsets } = this.frames;
    return new PointGrid(coordinates, offsets[frame], offsets[frame + 1], windowOf(this.frames, frame), this.spacing);
  }

  /** Over a share of the positions, chosen by place so that the order of the rows does not matter. */
  private medianStep(next: PointGrid): number {
    const { coordinates, offsets, dimension, window } = this.frames;
    const share = 8 / Math.sqrt(offsets[this.frame + 1] - offsets[this.frame]) ** 1.25;
    const corner = window.origin[0] + window.origin[1];
    const stripes = 97 / this.spacing;
    const steps: number[] = [];
    for (let from = offsets[this.frame]; from < offsets[this.frame + 1]; from++) {
      const phase = (coordinates[dimension * from] + coordinates[dimension * from + 1] - corner) * stripes;
      if (phase - Math.floor(phase) > share) continue;
      next.nearest(coordinates, from, 0.75 * this.spacing);
      steps.push(next.distance);
    }
    return steps.length > 0 ? median(steps) : this.spacing / 2;
  }

  /**
   * The third shortest step among the six nearest neighbours: it takes three to make a cage. Those inside the core
   * are stuck to the particle itself, and do not count.
   */
  private neighboursStep(position: number, next: PointGrid): number {
    const { coordinates } = this.frames;
    const found: [point: number, distance: number][] = [];
    this.grid.nearest(coordinates, position, Math.max(this.spacing, 2 * this.coreDistance), found);
    const steps = found
      .filter(([, distance]) => distance > 0.8 * this.coreDistance)
      .sort((a, b) => a[1] - b[1])
      .slice(0, 6)
      .map(([neighbour]) => (next.nearest(coordinates, neighbour, this.spacing) < 0 ? Infinity : next.distance));
    return steps.sort((a, b) => a - b)[2] ?? Infinity;
  }
}
