/** Several videos in one table, whose frames are numbered alike. */
import { groupBy } from '../../base/group-by.js';
import { sum } from '../../base/numbers.js';
import type { Collector } from './collector.js';
import { EXCLUSION_SAMPLE, type Grouped, keepApart } from './exclusion.js';

/** The positions of the first of these sets of collected frames, as many as the test of exclusion needs. */
export function sampleOf(sets: number[][], collector: Collector): Grouped[] {
  const taken: number[][] = [];
  for (let positions = 0; taken.length < sets.length && positions < EXCLUSION_SAMPLE; ) {
    const set = sets[taken.length];
    taken.push(set);
    positions += sum(set.map((frame) => collector.frames[frame].count));
  }
  const positions = collector.positionsOf(taken.flat(), Math.ceil((2 * EXCLUSION_SAMPLE) / taken[0].length));
  return taken.map((set) => set.map((frame) => positions.get(frame) ?? []));
}

/** A column with a video's name may yet name each image, each track, or the tiles of one picture. */
function namesVideos(shared: number[][], collector: Collector): boolean {
  if (shared.length === 0 || collector.videos.chosen) return shared.length > 0;
  const alone = collector.frames.every(({ count }) => count < 2);
  return !alone && !keepApart(sampleOf(shared, collector));
}

/** Gives each frame the rank of its video within its part, and each video tracks of its own. */
export function rankVideos(collector: Collector, notes: string[]): void {
  const { frames, videos } = collector;
  if (frames.every(({ video }) => video === 0)) return;
  const sets = groupBy([...frames.keys()], (frame) => `${frames[frame].part} ${frames[frame].label}`);
  const shared = [...sets.values()].filter(({ length }) => length > 1);
  const columns = videos.columns.map((name) => `"${name}"`).join(' and ');
  if (!namesVideos(shared, collector)) {
    for (const frame of frames) frame.video = 0;
    if (shared.length > 0)
      notes.push(
        `Rows that differ in ${columns} seem to be parts of one frame, and were joined; --columns video=NAME keeps them apart.`,
      );
    return;
  }
  const order = videos.order();
  let [count, most] = [0, 0];
  for (const part of groupBy(frames, ({ part }) => part).values()) {
    const keys = [...new Set(part.map(({ video }) => video))].sort(order);
    const ranks = new Map(keys.map((key, rank) => [key, rank]));
    for (const frame of part) {
      frame.video = ranks.get(frame.video) as number;
      frame.firstTrack += frame.video * (collector.lastTrack + 1);
    }
    count += keys.length;
    most = Math.max(most, keys.length);
  }
  collector.lastTrack = most * (collector.lastTrack + 1) - 1;
  notes.push(`The rows were split into ${count} videos by ${columns}; --columns video=none joins their frames.`);
}
