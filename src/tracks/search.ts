/** Decides from a few frames whether particles can be followed by their positions alone, and how far to seek them. */
import { type Frames, frameCount, positionCount, spacingOf } from '../frames/frames.js';
import { carry, gridOf, type Search, USUAL_SHARE } from './link.js';
import { stepBetween } from './step.js';
import { type Run, spreadStarts } from './times.js';

/** About so many particles are looked at, from at least so many frames if they are small. */
const SAMPLE = { particles: 600, frames: 6, rows: 30_000 };
const FEWEST = 20;

/** The length that `USUAL_SHARE` of Gaussian steps stay within, in standard deviations on one axis, in 2D and 3D. */
const USUAL_LENGTH = { 2: 1.482, 3: 1.845 };

/**
 * The longest safe step on one axis, over the distance within which a quarter of the particles have a neighbour. An ideal
 * gas then has 1% of wrong links, and particles that keep apart far fewer. Unrelated frames give 0.28 or more.
 */
const SAFE_STEP = 0.2;

/** Frames far apart must differ by this many times as much as successive ones. Snapshots of a crystal do not. */
const BEYOND_CHANCE = 1.25;

/** The longest link, in standard deviations: the first always, and up to the second where neighbours are far enough. */
const LONGEST = [5, 8];

const quantile = (values: number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)];

/** Some positions of each of a few frames that have a next one. */
export function probesOf(frames: Frames, runs: Run[]): { frame: number; positions: number[] }[] {
  const perFrame = positionCount(frames) / frameCount(frames);
  const least = Math.min(SAMPLE.frames, SAMPLE.rows / perFrame);
  const starts = spreadStarts(runs, 1, Math.ceil(Math.max(least, SAMPLE.particles / perFrame)));
  return starts.map((frame) => {
    const [first, end] = frames.offsets.subarray(frame, frame + 2);
    const length = Math.min(end - first, Math.ceil(SAMPLE.particles / starts.length));
    return { frame, positions: Array.from({ length }, (_, k) => first + Math.floor((k * (end - first)) / length)) };
  });
}

/** Undefined if the frames are too far apart, or too few. */
export function searchFor(frames: Frames, runs: Run[]): Search | undefined {
  const probes = probesOf(frames, runs);
  if (probes.flatMap(({ positions }) => positions).length < FEWEST) return undefined;
  const { dimension } = frames;
  const reach = spacingOf(frames);
  const [place, step] = [new Float64Array(3), new Float64Array(3)];
  const gridsAt = (other: (frame: number) => number) => probes.map(({ frame }) => gridOf(frames, other(frame), reach));
  const nearestIn = (grids: ReturnType<typeof gridsAt>, drift: number[]) => {
    const [distances, steps]: [number[], number[][]] = [[], drift.map(() => [])];
    for (const [k, { frame, positions }] of probes.entries()) {
      for (const position of positions) {
        carry(frames, position, drift, place);
        const nearest = grids[k].nearest(place, 0, reach);
        distances.push(grids[k].distance);
        if (nearest < 0 || !stepBetween(frames, frame, position, nearest, step)) continue;
        for (let axis = 0; axis < dimension; axis++) steps[axis].push(step[axis]);
      }
    }
    return { usual: quantile(distances, USUAL_SHARE), drift: steps.map((along) => quantile(along, 0.5) ?? 0) };
  };

  const still = Array.from({ length: dimension }, () => 0);
  const next = gridsAt((frame) => frame + 1);
  const { drift } = nearestIn(next, still);
  const { usual } = nearestIn(next, drift);
  const deviation = usual / USUAL_LENGTH[dimension];
  const apart = quantile(neighbourDistances(frames, probes, reach), 0.25);
  if (!(deviation > 0 && deviation < SAFE_STEP * apart)) return undefined;
  const last = frameCount(frames) - 1;
  const far = gridsAt((frame) => (2 * frame < last ? last : 0));
  if (last > 2 && nearestIn(far, still).usual < BEYOND_CHANCE * usual) return undefined;
  return { drift, usual, longest: Math.max(LONGEST[0] * deviation, Math.min(LONGEST[1] * deviation, apart / 2)) };
}

/** From each probed position to the nearest other one in its frame, or `reach` if that is less. */
function neighbourDistances(frames: Frames, probes: ReturnType<typeof probesOf>, reach: number): number[] {
  return probes.flatMap(({ frame, positions }) => {
    const grid = gridOf(frames, frame, reach);
    return positions.map((position) => {
      const found = new Map<number, number>();
      grid.nearest(frames.coordinates, position, reach, found);
      found.delete(position);
      return Math.sqrt([...found.values()].reduce((least, squared) => Math.min(least, squared), reach ** 2));
    });
  });
}
