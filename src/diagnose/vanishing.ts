/** Where particles vanish from a video, and appear in it: as they meet another, or alone in the middle of the view. */
import { type Frames, frameCount, isSimulated, positionCount, windowOf } from '../frames/frames.js';
import type { PointGrid } from '../frames/neighbours/point-grid.js';
import { depthInView } from '../frames/window/outline.js';
import { gridOf, type Search } from '../tracks/link.js';
import type { Run } from '../tracks/times.js';
import { tracksOf } from '../tracks/tracks.js';
import { forEachEnd, stretchesOf } from '../tracks/visit.js';

/** The positions that are followed: enough for long stretches of large frames, within a bound. */
const BUDGET = { least: 150_000, frames: 40, most: 600_000 };

/** The middle of the view is this share of each side, which also lies inside a round one. */
const MIDDLE = 2 / 3;

/** A particle has gone for good if it was seen for so many steps, and is then absent for so many frames. */
const STEPS_SEEN = 2;
const ABSENT = { most: 8, least: 3 };

/** The most starts and ends that are looked at closely. */
const MOST_EVENTS = 4000;

interface TrackEnd {
  /** 1 where a track ends, and −1 where one starts, which is an end if time runs backward. */
  direction: number;
  position: number;
  frame: number;
}

/** Counts are of starts and ends together, in the middle of the view. */
export interface Vanishing {
  /** The positions that could have been counted, twice over: as a start and as an end. */
  chances: number;
  /** The usual length of a step. */
  step: number;
  /** Those that have a neighbour within `distance`, one step beyond contact, and all the others. */
  meeting: { distance: number; count: number; others: number };
  /** Those that have none within `distance`. */
  alone: { distance: number; count: number };
  /** Of the latter, the `starts` and `ends` with nothing there for so many `frames`, and the share that had room in time for that test. */
  lasting?: { frames: number; starts: number; ends: number; tested: number };
}

/** Undefined unless the frames are a video. `contact` is the distance at which particles meet. */
export function measureVanishing(frames: Frames, contact: number): Vanishing | undefined {
  if (isSimulated(frames)) return undefined;
  const tracks = tracksOf(frames);
  if ('reason' in tracks || !tracks.search) return undefined;
  const { search } = tracks;
  const perFrame = positionCount(frames) / frameCount(frames);
  const budget = Math.min(Math.max(BUDGET.least, BUDGET.frames * perFrame), BUDGET.most);
  // An end at one frame and a start at the next are both filed under the step between them.
  const bySteps = new Map<number, TrackEnd[]>();
  const examined = forEachEnd(tracks, budget, (kind, position, frame) => {
    const end = { direction: kind === 'end' ? 1 : -1, position, frame };
    if (!bySteps.has(stepOf(end))) bySteps.set(stepOf(end), []);
    bySteps.get(stepOf(end))?.push(end);
  });
  const linked = stretchesOf(tracks, budget).flatMap((run) => splitAt(run, (frame) => !tracks.links(frame)));
  const longest = linked.reduce((most, { first, last }) => Math.max(most, last - first), 0);
  const absent = Math.min(ABSENT.most, longest - STEPS_SEEN);
  const stretchOf = new Map<number, Run>();
  for (const run of linked) for (let step = run.first; step < run.last; step++) stretchOf.set(step, run);

  const margin = search.longest + Math.hypot(...search.drift) + contact;
  const central = [...bySteps.values()].flatMap((ends) => inMiddle(frames, ends, margin));
  const stride = Math.ceil(central.length / MOST_EVENTS) || 1;
  const meeting = { distance: contact + search.usual, count: 0, others: 0 };
  const alone = { distance: contact + 2 * search.usual, count: 0 };
  const lasting = { frames: absent, starts: 0, ends: 0, tested: 0 };
  const neighbourOf = neighbourFinder(frames, alone.distance);
  for (let k = 0; k < central.length; k += stride) {
    const end = central[k];
    const resumes = (from: number, to: number): boolean => hasOpposite(frames, search, bySteps, end, from, to);
    // A new number for the same particle is no loss, and nor is a false spot in one frame.
    if (resumes(-1, 0)) continue;
    const distance = neighbourOf(end);
    meeting[distance < meeting.distance ? 'count' : 'others']++;
    if (distance < alone.distance) continue;
    alone.count++;
    const { first, last } = stretchOf.get(stepOf(end)) as Run;
    const reached = [-STEPS_SEEN, absent - 1].map((steps) => stepOf(end) + end.direction * steps);
    if (reached.some((step) => step < first || step >= last)) continue;
    lasting.tested++;
    if (!resumes(-STEPS_SEEN, absent - 1)) lasting[end.direction > 0 ? 'ends' : 'starts']++;
  }
  return {
    chances: (2 * examined * MIDDLE ** frames.dimension) / stride,
    step: search.usual,
    meeting,
    alone,
    ...(absent >= ABSENT.least &&
      lasting.tested > 0 && { lasting: { ...lasting, tested: lasting.tested / alone.count } }),
  };
}

function stepOf({ direction, frame }: TrackEnd): number {
  return direction > 0 ? frame : frame - 1;
}

/** The parts of a run between the steps that are broken. */
function splitAt({ first, last }: Run, isBroken: (frame: number) => boolean): Run[] {
  const parts = [{ first, last }];
  for (let frame = first; frame < last; frame++) {
    if (!isBroken(frame)) continue;
    parts[parts.length - 1].last = frame;
    parts.push({ first: frame + 1, last });
  }
  return parts;
}

/** Of the ends at one step. The middle is that of the frame's own extent, since a window may be wider than the view. */
function inMiddle(frames: Frames, ends: TrackEnd[], margin: number): TrackEnd[] {
  const { coordinates, dimension, offsets } = frames;
  const [{ frame }] = ends;
  const { outline, size } = windowOf(frames, frame);
  const spans = size.map((_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = offsets[frame] * dimension + axis; at < offsets[frame + 1] * dimension; at += dimension) {
      low = Math.min(low, coordinates[at]);
      high = Math.max(high, coordinates[at]);
    }
    return { centre: (low + high) / 2, half: Math.min((MIDDLE * (high - low)) / 2, (high - low) / 2 - margin) };
  });
  return ends.filter(({ position }) => {
    const at = position * dimension;
    if (outline && depthInView(outline, coordinates[at], coordinates[at + 1]) < margin) return false;
    return spans.every(({ centre, half }, axis) => Math.abs(coordinates[at + axis] - centre) < half);
  });
}

/** Gives the distance to the nearest other particle, or `reach` if there is none so close. Ends come in order of time. */
function neighbourFinder(frames: Frames, reach: number): (end: TrackEnd) => number {
  const grids = new Map<number, PointGrid>();
  return ({ position, frame }) => {
    const grid = grids.get(frame) ?? gridOf(frames, frame, reach);
    for (const earlier of grids.keys()) if (earlier < frame - 1) grids.delete(earlier);
    grids.set(frame, grid);
    const found = new Map<number, number>();
    grid.nearest(frames.coordinates, position, reach, found);
    found.delete(position);
    return found.size > 0 ? Math.sqrt(Math.min(...found.values())) : reach;
  };
}

/** Whether a track starts within reach of this end, `from` so many steps later `to` so many. For a start, the reverse. */
function hasOpposite(
  { coordinates, dimension }: Frames,
  { drift, longest }: Search,
  bySteps: Map<number, TrackEnd[]>,
  end: TrackEnd,
  from: number,
  to: number,
): boolean {
  for (let steps = from; steps <= to; steps++) {
    for (const other of bySteps.get(stepOf(end) + end.direction * steps) ?? []) {
      if (other.direction === end.direction) continue;
      const lag = other.frame - end.frame;
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const shift = coordinates[other.position * dimension + axis] - coordinates[end.position * dimension + axis];
        squared += (shift - lag * drift[axis]) ** 2;
      }
      if (squared <= longest ** 2 * Math.abs(lag)) return true;
    }
  }
  return false;
}
