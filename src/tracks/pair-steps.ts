/** How close pairs step along their line of centres. Water slows them, and a stiff force holds them. */
import type { Estimate } from '../base/progress.js';
import { Neighbours } from '../frames/neighbours/neighbours.js';
import { FOLLOWED } from './motion.js';
import { stepBetween } from './step.js';
import type { Tracks } from './tracks.js';
import { stretchesOf } from './visit.js';

/** In units of the distance at which particles meet: where the force is weak enough for the mobility to be measured. */
const BAND = [1.05, 1.3];
const BINS = 130;
/** The steps in that band that give the mobility to 2%. */
const ENOUGH = 40_000;
/** A shell has at least so many steps, and as many as half of those inside it. */
const FEWEST_IN_SHELL = 300;

/** Mean squares are for one particle of the pair, which is half of that of their distance. */
export interface PairSteps {
  /** In the band: over one frame, and over two. */
  squares: Estimate[];
  /** Over one frame, in shells up to the end of the band, by the distance halfway through the step. */
  shells: { r: number; square: number; count: number }[];
}

/** `step` is the RMS step of a particle on one axis. */
export function measurePairSteps(tracks: Tracks, contact: number, step: number): PairSteps {
  const { frames } = tracks;
  const { offsets, dimension } = frames;
  const top = BAND[1] * contact;
  const radius = Math.min(top + 3 * step, ...frames.window.size.map((side) => side / 2));
  const [counts, squares] = [0, 1].map(() => [0, 1].map(() => new Float64Array(BINS)));
  const inBand = (sums: Float64Array): number =>
    sums.subarray(Math.round((BINS * BAND[0]) / BAND[1])).reduce((total, each) => total + each, 0);
  const neighbours = new Neighbours();
  const addFrame = (frame: number, moved: Float64Array[]): void => {
    neighbours.load(frames, frame, radius);
    const { owners, other, r, ex, ey, ez } = neighbours;
    for (let slot = 0, slots = neighbours.slots; slot < slots; slot++) {
      const i = owners[slot];
      for (let k = i < 0 ? -1 : neighbours.gather(slot) - 1; k >= 0; k--) {
        const j = Math.max(owners[other[k]], ~owners[other[k]]);
        for (let lag = 0; j > i && lag < moved.length; lag++) {
          const steps = moved[lag];
          const dx = steps[3 * i] - steps[3 * j];
          const dy = steps[3 * i + 1] - steps[3 * j + 1];
          const dz = steps[3 * i + 2] - steps[3 * j + 2];
          const x = r[k] * ex[k] + dx / 2;
          const y = r[k] * ey[k] + dy / 2;
          const z = dimension === 3 ? r[k] * ez[k] + dz / 2 : 0;
          const middle = Math.sqrt(x * x + y * y + z * z);
          if (!(middle < top && middle > 0)) continue;
          const bin = Math.floor((BINS * middle) / top);
          counts[lag][bin]++;
          squares[lag][bin] += ((x * dx + y * dy + z * dz) / middle) ** 2 / 2;
        }
      }
    }
  };
  for (const { first, last } of stretchesOf(tracks, FOLLOWED)) {
    let own = stepsOf(tracks, first);
    for (let frame = first; frame < last && inBand(counts[1]) < ENOUGH; frame++) {
      const next = frame + 1 < last ? stepsOf(tracks, frame + 1) : undefined;
      const links = tracks.links(frame);
      const both = new Float64Array(own.length).fill(Number.NaN);
      for (let at = 0; next && links && at < own.length; at++) {
        const to = links[(at / 3) | 0] - offsets[frame + 1];
        if (to >= 0) both[at] = own[at] + next[3 * to + (at % 3)];
      }
      addFrame(frame, [own, both]);
      own = next ?? own;
    }
  }
  return {
    squares: counts.map((ofLag, lag) => {
      const value = inBand(squares[lag]) / inBand(ofLag);
      return { value, error: value * Math.sqrt((2 + lag) / inBand(ofLag)) };
    }),
    shells: shellsOf(counts[0], squares[0], top / BINS),
  };
}

/** Three numbers for each position of the frame. They are NaN where its track ends. */
function stepsOf(tracks: Tracks, frame: number): Float64Array {
  const { frames } = tracks;
  const [first, end] = frames.offsets.subarray(frame, frame + 2);
  const links = tracks.links(frame);
  const steps = new Float64Array(3 * (end - first));
  for (let row = 0; row < end - first; row++) {
    const found = links && links[row] >= 0 && stepBetween(frames, frame, first + row, links[row], steps, 3 * row);
    if (!found || tracks.isLeap(steps, 3 * row)) steps[3 * row] = Number.NaN;
  }
  return steps;
}

function shellsOf(counts: Float64Array, squares: Float64Array, width: number): PairSteps['shells'] {
  const shells: PairSteps['shells'] = [];
  let [inside, count, moment, square] = [0, 0, 0, 0];
  for (let bin = 0; bin < BINS; bin++) {
    count += counts[bin];
    moment += counts[bin] * (bin + 0.5) * width;
    square += squares[bin];
    if (count < Math.max(FEWEST_IN_SHELL, inside / 2)) continue;
    shells.push({ r: moment / count, square: square / count, count });
    [inside, count, moment, square] = [inside + count, 0, 0, 0];
  }
  return shells;
}
