/** Puts the collected frames in order, and joins those that are pieces of one snapshot. */
import type { Warning } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { sum } from '../../base/numbers.js';
import { type Channel, joinChannels } from './channels.js';
import type { Collector } from './collector.js';
import { keepApart } from './exclusion.js';
import { rankVideos, sampleOf } from './videos.js';

/** The indices of the collected frames that make one snapshot. */
type Snapshot = number[];

function groupsOf(frames: number[], keyOf: (frame: number) => unknown): Snapshot[] {
  return [...groupBy(frames, keyOf).values()];
}

/** Splits frames wherever an id comes again: that is another run, or a restart, at the same timestep. */
function splitAtRepeats(group: Snapshot, tracks: Map<number, Int32Array>): Snapshot[] {
  const snapshots: Snapshot[] = [];
  const seen = new Set<number>();
  for (const frame of group) {
    const ids = tracks.get(frame) ?? new Int32Array(0);
    if (snapshots.length === 0 || ids.some((id) => id < 0 || seen.has(id))) {
      snapshots.push([]);
      seen.clear();
    }
    snapshots.at(-1)?.push(frame);
    for (const id of ids) seen.add(id);
  }
  return snapshots;
}

/** A snapshot lacks a piece if it has fewer pieces than the others, and also fewer particles than any of those. */
function wholeOnes(run: Snapshot[], { frames }: Collector): Snapshot[] {
  const size = (snapshot: Snapshot) => sum(snapshot.map((frame) => frames[frame].count));
  const pieces = run.reduce((most, { length }) => Math.max(most, length), 0);
  const least = run.reduce((min, each) => (each.length === pieces ? Math.min(min, size(each)) : min), Infinity);
  return run.filter((snapshot) => size(snapshot) >= least);
}

/** For each run, its snapshots: frames with one timestep, one box and different particles. */
function findRuns(filled: number[], collector: Collector): Snapshot[][] {
  const { frames } = collector;
  const groups = groupsOf(filled, (frame) => {
    const { timed, label, box } = frames[frame];
    return timed ? `${label} ${box?.origin} ${box?.size} ${box?.tilt}` : frame;
  });
  const shared = groups.filter(({ length }) => length > 1);
  // With no ids, pieces differ from other runs in that their particles keep apart.
  if (collector.lastTrack < 0 && shared.length > 0 && keepApart(sampleOf(shared, collector))) return [groups];
  const tracks = collector.tracksOf(shared.flat());
  const runs: Snapshot[][] = [];
  for (const group of groups) {
    for (const [run, snapshot] of splitAtRepeats(group, tracks).entries()) {
      if (!runs[run]?.push(snapshot)) runs[run] = [snapshot];
    }
  }
  return runs;
}

/** The snapshots in order of time. `pieces` is the option of that name. */
export function orderSnapshots(
  collector: Collector,
  pieces: 'join' | 'apart' | undefined,
  from: { notes: string[]; warnings: Warning[]; channels?: Channel[] },
): Snapshot[] {
  rankVideos(collector, from.notes);
  if (from.channels) return joinChannels(collector, from.channels, from);
  const { frames } = collector;
  const filled = [...frames.keys()].filter((frame) => frames[frame].count > 0);
  const earlier = (a: number, b: number) => frames[a].video - frames[b].video || frames[a].label - frames[b].label;
  filled.sort((a, b) => frames[a].part - frames[b].part || earlier(a, b));
  const byTime = ([a]: Snapshot, [b]: Snapshot) => earlier(a, b);
  const timeOf = (frame: number) => `${frames[frame].video} ${frames[frame].label}`;
  if (pieces === 'join') return groupsOf(filled, timeOf).sort(byTime);
  // Rows were collected apart by their video, even where it then proved to be none.
  if (collector.videos.columns.length > 0 && !frames.some(({ timed }) => timed))
    return groupsOf(filled, (frame) => `${frames[frame].part} ${timeOf(frame)}`);

  const runs = pieces === undefined && frames.some(({ timed }) => timed) ? findRuns(filled, collector) : [];
  const found = runs.flat();
  if (found.every(({ length }) => length === 1)) return filled.map((frame) => [frame]);
  for (const [run, snapshots] of runs.entries()) {
    for (const frame of snapshots.flat()) frames[frame].firstTrack = run * (collector.lastTrack + 1);
  }
  from.notes.push(
    `${filled.length} pieces were joined into ${found.length} frames, by their timestep, their box and their ` +
      'different particles. --pieces apart keeps each as a frame.',
  );
  const whole = runs.flatMap((run) => wholeOnes(run, collector).sort(byTime));
  if (whole.length < found.length) {
    const message = `${found.length - whole.length} of ${found.length} frames lack a piece, and were dropped. Check that the file of each processor is complete.`;
    from.warnings.push({ code: 'truncated-frame', message });
  }
  return whole;
}
