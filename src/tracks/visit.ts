/** Visits the starts and ends of tracks, in stretches of frames that are spread over the video. */
import { frameCount, positionCount } from '../frames/frames.js';
import { type Run, spreadStarts } from './times.js';
import type { Tracks } from './tracks.js';

/** The steps in a stretch, unless the frames are so large that the budget allows fewer, or the runs are shorter. */
const STRETCH = { usual: 32, least: 6 };

/** Stretches with no gap, which share no step and hold about `budget` positions; every run, if they hold no more. */
export function stretchesOf({ frames, runs }: Tracks, budget: number): Run[] {
  const moving = runs.filter(({ first, last }) => last > first);
  if (positionCount(frames) <= budget) return moving;
  const affordable = (budget * frameCount(frames)) / positionCount(frames);
  const span = Math.max(STRETCH.least, Math.min(STRETCH.usual, Math.floor(affordable / 4)));
  const all = moving.flatMap(({ first, last }) => {
    const starts = last - first < span ? [first] : spreadStarts([{ first, last }], span, Infinity);
    return starts.map((start) => ({ first: start, last: Math.min(last, start + span) }));
  });
  const steps = all.reduce((total, { first, last }) => total + last - first, 0);
  const count = Math.min(all.length, Math.ceil((all.length * affordable) / steps));
  return Array.from({ length: count }, (_, rank) => all[Math.floor((rank * all.length) / count)]);
}

/**
 * Visits each position that has none in the next frame (an `end`) or in the frame before (a `start`), but not at a gap in
 * time. A particle that is missed for a frame gives both. Returns how many positions could have been an end.
 */
export function forEachEnd(
  tracks: Tracks,
  budget: number,
  visit: (kind: 'start' | 'end', position: number, frame: number) => void,
): number {
  const { offsets } = tracks.frames;
  let examined = 0;
  for (const { first, last } of stretchesOf(tracks, budget)) {
    for (let frame = first; frame < last; frame++) {
      const links = tracks.links(frame);
      if (!links) continue;
      examined += links.length;
      const reached = new Uint8Array(offsets[frame + 2] - offsets[frame + 1]);
      for (let row = 0; row < links.length; row++) {
        if (links[row] < 0) visit('end', offsets[frame] + row, frame);
        else reached[links[row] - offsets[frame + 1]] = 1;
      }
      for (let row = 0; row < reached.length; row++)
        if (!reached[row]) visit('start', offsets[frame + 1] + row, frame + 1);
    }
  }
  return examined;
}
