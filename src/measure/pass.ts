import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { sumBreakdown } from './kernels/breakdown.js';
import { sumConditions } from './kernels/conditions.js';
import { countPairs, flagClosePairs } from './kernels/pairs.js';
import { sumTemperatures } from './kernels/temperatures.js';
import { framesOfSlice, type Layout, tileCount } from './layout.js';
import { TestParticles } from './test-particles.js';
import type { Weighting } from './weighting.js';

/** A kernel sums over the test particles of one task, into that task's own cells of the shared arrays in `work`. */
const KERNELS = { countPairs, flagClosePairs, sumBreakdown, sumConditions, sumTemperatures };

/** One pass over the data, as plain data that another thread can be given. */
export type Pass = {
  [Name in keyof typeof KERNELS]: {
    kernel: Name;
    work: Parameters<(typeof KERNELS)[Name]>[1];
    frames: Frames;
    layout: Layout;
    weighting: Weighting;
    /** How far to look for neighbours. */
    radius: number;
  };
}[keyof typeof KERNELS];

/** A pass divided into tasks, which threads take in turn by advancing `next[0]`. */
export interface Job {
  pass: Pass;
  /** A task is one slice, and one of this many groups of its tiles. */
  tileGroups: number;
  next: Int32Array;
}

export function taskCount({ pass, tileGroups }: Job): number {
  return pass.layout.slices * tileGroups;
}

/** Threads share a slice only where there are too few to go round, since each must sort the whole frame. */
export function tileGroupsFor({ layout, frames }: Pass, threads: number): number {
  const worthSharing = positionCount(frames) / frameCount(frames) > 20_000;
  return worthSharing && layout.slices < threads ? Math.min(tileCount(layout), Math.ceil(threads / layout.slices)) : 1;
}

let particles: TestParticles | undefined;

/** Takes the next task and does it. Returns its number, or −1 if none is left. */
export function doNextTask(job: Job): number {
  const task = Atomics.add(job.next, 0, 1);
  if (task >= taskCount(job)) return -1;
  const { kernel, work, frames, layout, weighting, radius } = job.pass;
  const slice = Math.floor(task / job.tileGroups);
  const tiles = tileCount(layout);
  const boundary = (group: number): number => Math.floor((group * tiles) / job.tileGroups);
  const group = task % job.tileGroups;
  const frameNumbers = framesOfSlice(frames, layout, slice);
  particles ??= new TestParticles();
  particles.begin({
    frames,
    layout,
    weighting,
    radius,
    frameNumbers,
    slice,
    firstTile: boundary(group),
    endTile: boundary(group + 1),
  });
  KERNELS[kernel](particles, work as never);
  return task;
}
