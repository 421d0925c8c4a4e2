/** The diagnoses run before every fit, so each looks at no more of the data than it needs. */
import { type Frames, frameCount, positionCount } from '../frames/frames.js';

/** Frames spread evenly from the first to the last: enough for about `positions`, but from `least` to `most`. */
export function sampleFrames(frames: Frames, positions: number, least: number, most: number): number[] {
  const total = frameCount(frames);
  const wanted = Math.ceil((positions * total) / positionCount(frames));
  const count = Math.min(total, most, Math.max(least, wanted));
  if (count === 1) return [total >> 1];
  return Array.from({ length: count }, (_, k) => Math.round((k * (total - 1)) / (count - 1)));
}
