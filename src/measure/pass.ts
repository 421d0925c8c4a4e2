import { type Frames, frameCount, positionCount } from '../frames/frames.js';
import { sumBreakdown } from './kernels/breakdown.js';
import { sumConditions } from './kernels/conditions.js';
import { countPairs, flagClosePairs } from './kernels/pairs.js';
import { sumTemperatures } from './kernels/temperatures.js';
import { type Layout, tileCount } from './layout.js';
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
    /** For a kernel that keeps sums for each task, which must then be the same on any number of threads. */
    division?: Division;
  };
}[keyof typeof KERNELS];

/** A task is one group of slices, and one group of their tiles. */
export interface Division {
  sliceGroups: number;
  tileGroups: number;
}

/** A pass divided into tasks, which threads take in turn by advancing `next[0]`. */
export interface Job extends Division {
  pass: Pass;
  next: Int32Array;
}

export function taskCount({ sliceGroups, tileGroups }: Division): number {
  return sliceGroups * tileGroups;
}

/** Threads share a slice only where there are too few to go round, since each must sort the whole frame. */
export function divide({ layout, frames }: Pick<Pass, 'layout' | 'frames'>, threads: number): Division {
  const worthSharing = positionCount(frames) / frameCount(frames) > 20_000;
  const tileGroups = worthSharing ? Math.min(tileCount(layout), Math.ceil(threads / layout.slices)) : 1;
  return { sliceGroups: layout.slices, tileGroups };
}

let particles: TestParticles | undefined;

/** Takes the next task and does it. Returns its number, or −1 if none is left. */
export function doNextTask(job: Job): number {
  const task = Atomics.add(job.next, 0, 1);
  if (task >= taskCount(job)) return -1;
  const { kernel, work, frames, layout, weighting, radius } = job.pass;
  const share = (count: number, groups: number, group: number): number[] =>
    [group, group + 1].map((end) => Math.floor((end * count) / groups));
  const [firstSlice, endSlice] = share(layout.slices, job.sliceGroups, Math.floor(task / job.tileGroups));
  const [firstTile, endTile] = share(tileCount(layout), job.tileGroups, task % job.tileGroups);
  particles ??= new TestParticles();
  particles.begin({ frames, layout, weighting, radius, index: task, firstSlice, endSlice, firstTile, endTile });
  KERNELS[kernel](particles, work as never);
  return task;
}
