/**
 * Undoes the shift of overlapping images. A particle at xᵢ is seen at yᵢ = xᵢ + ½ Σⱼ s(rᵢⱼ) eᵢⱼ, with eᵢⱼ the unit vector
 * from j to i and s the shift of a lone pair. The sum depends on the true positions, so they are found by iteration.
 */
import { InputError } from '../../base/errors.js';
import { lengthText } from '../../base/units.js';
import { allocate, type Frames, frameCount, positionCount, windowOf } from '../frames.js';
import { Neighbours } from '../neighbours/neighbours.js';
import { type Selection, selectFrames } from '../select.js';
import { edgeVectors, heightsOf, reciprocalVectors, type Window } from '../window/window.js';
import type { OverlapTable } from './overlap-table.js';
import { PairShift } from './pair-shift.js';

/** The corrected positions give back the seen ones to this share of the largest shift. */
const TOLERANCE = 1e-3;
const MOST_ROUNDS = 2000;

/** The particles whose nearest neighbours show the scale of the data. */
const SAMPLE = 5000;

/** The pairs of one frame, each once. */
class Pairs {
  count = 0;
  /** 3i and 3j of each. */
  ends = new Int32Array(2 * 1024);
  /** yᵢ − yⱼ, by the nearest image. */
  vectors = new Float64Array(3 * 1024);
  private readonly search = new Neighbours();

  find(frames: Frames, frame: number, radius: number): void {
    const { search } = this;
    search.load(frames, frame, radius);
    const { owners, other, r, ex, ey, ez, slots } = search;
    this.count = 0;
    for (let slot = 0; slot < slots; slot++) {
      const i = owners[slot];
      const found = i < 0 ? 0 : search.gather(slot);
      for (let k = 0; k < found; k++) {
        const owner = owners[other[k]];
        const j = owner < 0 ? ~owner : owner;
        if (j > i && r[k] > 0) this.add(i, j, r[k] * ex[k], r[k] * ey[k], frames.dimension === 3 ? r[k] * ez[k] : 0);
      }
    }
  }

  private add(i: number, j: number, x: number, y: number, z: number): void {
    if (2 * this.count === this.ends.length) {
      const { ends, vectors } = this;
      this.ends = new Int32Array(2 * ends.length);
      this.ends.set(ends);
      this.vectors = new Float64Array(2 * vectors.length);
      this.vectors.set(vectors);
    }
    const pair = this.count++;
    this.ends[2 * pair] = 3 * i;
    this.ends[2 * pair + 1] = 3 * j;
    this.vectors[3 * pair] = x;
    this.vectors[3 * pair + 1] = y;
    this.vectors[3 * pair + 2] = z;
  }
}

/** Where particles at y + `moves` would be seen, less y. */
function findMisses(
  { count, ends, vectors }: Pairs,
  shift: PairShift,
  moves: Float64Array,
  misses: Float64Array,
): void {
  misses.set(moves);
  for (let pair = 0; pair < count; pair++) {
    const i = ends[2 * pair];
    const j = ends[2 * pair + 1];
    const x = vectors[3 * pair] + moves[i] - moves[j];
    const y = vectors[3 * pair + 1] + moves[i + 1] - moves[j + 1];
    const z = vectors[3 * pair + 2] + moves[i + 2] - moves[j + 2];
    const r = Math.sqrt(x * x + y * y + z * z);
    if (!(r > 0 && r < shift.reach)) continue;
    const half = shift.at(r) / (2 * r);
    misses[i] += half * x;
    misses[i + 1] += half * y;
    misses[i + 2] += half * z;
    misses[j] -= half * x;
    misses[j + 1] -= half * y;
    misses[j + 2] -= half * z;
  }
}

/**
 * x − y for each particle, three numbers each; undefined if they do not settle. The misses are the gradient of a smooth
 * function of x, so steps against them converge once they are short enough. A step that overshoots reverses the misses.
 */
function solveMoves(pairs: Pairs, shift: PairShift, particles: number): Float64Array | undefined {
  const moves = new Float64Array(3 * particles);
  let [misses, earlier] = [new Float64Array(moves.length), new Float64Array(moves.length)];
  let damping = 1 / (1 + shift.steepest / 2);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    findMisses(pairs, shift, moves, misses);
    let [worst, along, before] = [0, 0, 0];
    for (let at = 0; at < moves.length; at++) {
      worst = Math.max(worst, Math.abs(misses[at]));
      along += misses[at] * earlier[at];
      before += earlier[at] * earlier[at];
    }
    if (worst < TOLERANCE * shift.largest) return moves;
    // Misses that turn round from one round to the next mean that the steps overshoot.
    if (along < -0.5 * before) damping *= 0.7;
    for (let at = 0; at < moves.length; at++) moves[at] -= damping * misses[at];
    [misses, earlier] = [earlier, misses];
  }
  return undefined;
}

function longestMove(moves: Float64Array): number {
  let most = 0;
  for (let at = 0; at < moves.length; at += 3)
    most = Math.max(most, moves[at] * moves[at] + moves[at + 1] * moves[at + 1] + moves[at + 2] * moves[at + 2]);
  return Math.sqrt(most);
}

/** Moves a frame's positions. One that would cross an open edge stops at it, so that it remains a neighbour. */
function applyMoves(coordinates: Float64Array, moves: Float64Array, window: Window): void {
  const { origin, periodic } = window;
  const dimension = origin.length;
  const [edges, reciprocal] = [edgeVectors(window), reciprocalVectors(window)];
  for (let at = 0, move = 0; at < coordinates.length; at += dimension, move += 3) {
    for (let axis = 0; axis < dimension; axis++) coordinates[at + axis] += moves[move + axis];
    for (let axis = dimension - 1; axis >= 0; axis--) {
      let fraction = 0;
      for (let k = axis; k < dimension; k++) fraction += reciprocal[axis][k] * (coordinates[at + k] - origin[k]);
      if (fraction >= 0 && fraction < 1) continue;
      const back = periodic[axis] ? Math.floor(fraction) : fraction - Math.max(0, Math.min(1, fraction));
      for (let k = 0; k <= axis; k++) coordinates[at + k] -= back * edges[axis][k];
    }
  }
}

/** The distances from some particles to their nearest neighbours, ascending. Beyond `radius` they count as infinite. */
function nearestDistances(frames: Frames, radius: number): Float64Array {
  const search = new Neighbours();
  const nearest: number[] = [];
  const skip = Math.ceil(positionCount(frames) / SAMPLE);
  for (let frame = 0; frame < frameCount(frames); frame += skip) {
    search.load(frames, frame, radius);
    const step = Math.ceil(search.slots / SAMPLE);
    for (let slot = 0; slot < search.slots; slot += step) {
      if (search.owners[slot] < 0) continue;
      const found = search.gather(slot);
      let least = Infinity;
      for (let k = 0; k < found; k++) least = Math.min(least, search.r[k]);
      nearest.push(least);
    }
  }
  return Float64Array.from(nearest).sort();
}

/** Refuses a table that does not describe the distances at which these particles meet. */
function checkUnit(frames: Frames, table: OverlapTable, shift: PairShift): void {
  const text = (length: number): string => lengthText(length, frames);
  const [start, end] = [table.apparent[0], table.apparent[table.apparent.length - 1]];
  const refusal = (cause: string) =>
    new InputError(
      `--overlap: the table runs from ${text(start)} to ${text(end)}, but ${cause}. Give it in the unit of the ` +
        'positions after --pixel-size, or name its unit in its header, as in "apparent (px)".',
    );
  const room = Math.min(
    ...(frames.windows ?? [frames.window]).slice(0, 1000).map((window) => Math.max(...heightsOf(window))),
  );
  if (shift.reach > room) throw refusal(`the window is only ${text(room)} across`);
  const nearest = nearestDistances(frames, Math.min(end, 1.5 * shift.reach, 0.99 * shortestPeriod(frames)));
  // A few false features may lie at any distance, so neither test rests on the very closest pairs.
  const [closest, usual] = [0.001, 0.1].map((share) => nearest[Math.floor(share * nearest.length)]);
  if (!(closest < shift.reach + shift.largest)) throw refusal('hardly any pair is close enough to be shifted');
  if (start > 1.5 * usual || shift.largest > usual)
    throw refusal(`a tenth of the particles have a neighbour within ${text(usual)}`);
}

function shortestPeriod({ window, windows = [window] }: Frames): number {
  const periods = windows.flatMap((each) => heightsOf(each).filter((_, axis) => each.periodic[axis]));
  return periods.reduce((least, period) => Math.min(least, period), Infinity);
}

function undoOverlap(frames: Frames, table: OverlapTable): Frames {
  const shift = new PairShift(table);
  if (shift.largest === 0) return frames;
  checkUnit(frames, table, shift);
  const { offsets, dimension } = frames;
  const coordinates = allocate(Float64Array, frames.coordinates.length);
  coordinates.set(frames.coordinates);
  const pairs = new Pairs();
  const period = shortestPeriod(frames);
  // Pairs that look up to twice the longest move beyond the reach may truly be within it.
  let longest = shift.largest;
  for (let frame = 0; frame < frameCount(frames); ) {
    const radius = shift.reach + 2 * longest;
    if (radius > period)
      throw new InputError('--overlap: the table reaches across the whole periodic box. Check its unit.');
    pairs.find(frames, frame, radius);
    const moves = solveMoves(pairs, shift, offsets[frame + 1] - offsets[frame]);
    if (!moves) {
      throw new InputError(
        `--overlap: no true positions were found that would look like frame ${frames.labels[frame]}. The shift changes too fast with distance for so dense a sample. Check the table, and smooth it.`,
      );
    }
    const reached = longestMove(moves);
    if (reached > longest) longest = 1.25 * reached;
    else
      applyMoves(
        coordinates.subarray(offsets[frame] * dimension, offsets[frame + 1] * dimension),
        moves,
        windowOf(frames, frame++),
      );
  }
  return { ...frames, coordinates };
}

/** `selectFrames`, with any overlap undone. Particles of every type shift an image, so a type is chosen last. */
export function selectCorrected(frames: Frames, options: Selection & { overlap?: OverlapTable }): Frames {
  const { overlap, type, frameRange, excludeFrames } = options;
  if (!overlap) return selectFrames(frames, options);
  return selectFrames(undoOverlap(selectFrames(frames, { frameRange, excludeFrames }), overlap), { type });
}
