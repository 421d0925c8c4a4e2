/** When the frames were taken. */
import type { Frames } from '../frames/frames.js';

/** Rounded times, and a camera's own clock, are uneven by less than this share of an interval. */
const JITTER = 0.25;

/** Frames from `first` to `last`, both included, with no gap in time between them. */
export interface Run {
  first: number;
  last: number;
}

/** Numbers that mostly do not rise, as those of files with one frame each, are no times. */
function timesOf({ labels, times }: Frames): Float64Array {
  return times && 2 * times.filter((time, frame) => time > times[frame - 1]).length >= times.length ? times : labels;
}

/** The usual time from one frame to the next, in the file's own numbers or times. NaN for a single frame. */
export function frameInterval(frames: Frames): number {
  const times = timesOf(frames);
  const intervals = times.map((time, frame) => time - times[frame - 1]).filter((interval) => interval > 0);
  return intervals.sort()[(intervals.length - 1) >> 1] ?? Number.NaN;
}

/** Splits the frames wherever the time from one to the next is not the usual one. */
export function runsOf(frames: Frames): Run[] {
  const times = timesOf(frames);
  const interval = frameInterval(frames);
  const runs: Run[] = [];
  for (let frame = 0; frame < times.length; frame++) {
    if (Math.abs((times[frame] - times[frame - 1]) / interval - 1) < JITTER) runs[runs.length - 1].last = frame;
    else runs.push({ first: frame, last: frame });
  }
  return runs;
}

/** The first frames of at most `most` stretches of `span` steps, which share no step and are spread evenly over the runs. */
export function spreadStarts(runs: Run[], span: number, most: number): number[] {
  const all: number[] = [];
  for (const { first, last } of runs) for (let frame = first; frame + span <= last; frame += span) all.push(frame);
  const count = Math.min(all.length, most);
  return Array.from({ length: count }, (_, rank) => all[Math.floor((rank * all.length) / count)]);
}
