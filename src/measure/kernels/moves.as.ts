/**
 * The conditions of a finite step. A particle is taken to be one of several points drawn in a cube, and is tried at the
 * others. Any of them was as likely to be the real one, but for its Boltzmann factor. So with p_j ∝ w_j exp(−c·S_j),
 *
 *     m = Σ w_0 (S_0 − Σ_j p_j S_j)        ∂m/∂c = Σ w_0 Cov_p(S)
 *
 * has a mean of zero for the true c. With one trial point this is Barker's rule.
 */
import { get, getInteger, lesser, set, setInteger } from '../../base/memory.as';
import { dimension, owners } from '../../frames/neighbours/neighbours.as';
import { addFeatures, chances, coefficients, conditions, sites, stride, vector } from './features.as';
import { axes, depthAlong, fadeByTapers, site, slot, trySite, weight } from './test-particles.as';
import { addOuter, addScaled, dot, listBlocks, moveScaled } from './vectors.as';

/** Where no move may start or end. */
let moveTapers: usize = 0;
/** A distance between centres that lies within those walls for every pair. Most trial points of a liquid end there. */
let core: f64 = 0;
/** Trial points for each particle. A fraction is the chance that it has one. */
let trials: f64 = 0;
/** The side of the cube. */
let step: f64 = 0;
let salt: u32 = 0;

/** The state of the current particle's random numbers on each axis, and the corner of its cube. */
const streams = memory.data(4 * 4, 16);
const corner = memory.data(8 * 3, 16);

export function useMoves(tapers: usize, closest: f64, count: f64, side: f64, seed: u32): void {
  moveTapers = tapers;
  core = closest;
  trials = count;
  step = side;
  salt = seed;
}

let hops: usize = 0;
let hopRoom: i32 = 0;
export let hopCount: i32 = 0;

/** From now on, up to `room` moves are listed. */
export function listHops(list: usize, room: i32): void {
  hops = list;
  hopRoom = room;
  hopCount = 0;
}

/** Wellons's integer hash. */
function scramble(word: u32): u32 {
  const first = (word ^ (word >> 16)) * 0x7feb352d;
  const second = (first ^ (first >> 15)) * 0x846ca68b;
  return second ^ (second >> 16);
}

/** 2³² over the golden ratio, whose multiples fall evenly. */
const GOLDEN: u32 = 0x9e3779b9;

function draw(axis: i32): f64 {
  const state = u32(getInteger(streams, axis)) + GOLDEN;
  setInteger(streams, axis, state);
  return f64(scramble(state)) * (1.0 / 4294967296.0);
}

/**
 * Seeds the current particle's random numbers, and returns a spare one. They come from a hash of its place in the window,
 * so that no thread, order of rows, unit or naming of axes changes them. Where positions are to be disturbed on purpose,
 * `firstPosition` is that of the frame and they come from its index; otherwise it is −1.
 */
export function seedParticle(firstPosition: i32): f64 {
  let common = salt;
  for (let axis = 0; axis < dimension; axis++) {
    // The offset keeps round fractions away from where rounding could tip them.
    const place = i32((depthAlong(axis) / get(axes, 8 * axis + 3)) * 16777216 + 0.381966);
    const key = firstPosition < 0 ? place : 3 * (firstPosition + getInteger(owners, slot)) + axis;
    const own = scramble(u32(key) ^ salt);
    setInteger(streams, axis, own);
    common += own;
  }
  for (let axis = 0; axis < dimension; axis++) setInteger(streams, axis, getInteger(streams, axis) ^ scramble(common));
  setInteger(streams, 3, common);
  return draw(3);
}

/** A move needs no smooth weight, so a site that is allowed at all counts in full, but for the moves' own walls. */
export function weighMove(): bool {
  set(weight, 0, 1);
  return fadeByTapers(moveTapers);
}

/** Sets the move conditions of the current particle, whose weight is w, adds `share` times their Jacobian, and clears S. False if it has none. */
export function addMoves(w: f64, jacobian: usize, share: f64): bool {
  if (trials < 1 && draw(3) >= trials) {
    moveScaled(conditions, sites, 0);
    return false;
  }
  for (let axis = 0; axis < dimension; axis++) set(corner, axis, get(site, axis) - step * draw(axis));
  keepSite(0, w);
  let open = 1;
  for (let trial = 0; f64(trial) < trials; trial++) {
    for (let axis = 0; axis < dimension; axis++) set(site, axis, get(corner, axis) + step * draw(axis));
    if (!trySite(core) || !weighMove()) continue;
    keepSite(open, get(weight, 0));
    addFeatures(vector(sites, open++), false);
  }
  if (open > 1) listBlocks();
  const own = dot(coefficients, sites);
  let total = w;
  for (let j = 1; j < open; j++) {
    // The bound keeps a wild first guess finite.
    set(chances, 4 * j, get(chances, 4 * j) * Math.exp(lesser(own - dot(coefficients, vector(sites, j)), 300)));
    total += get(chances, 4 * j);
  }
  const block = jacobian + 8 * usize(stride * (2 * stride + 1));
  const sums = vector(conditions, 1);
  if (share > 0 && open > 1) {
    const mean = vector(sites, open);
    for (let j = 0; j < open; j++) {
      addScaled(mean, vector(sites, j), get(chances, 4 * j) / total);
      addOuter(block, 2 * stride, vector(sites, j), (share * w * get(chances, 4 * j)) / total);
    }
    addOuter(block, 2 * stride, mean, -share * w);
    moveScaled(sums, mean, 0);
  }
  for (let j = 0; j < open; j++) moveScaled(sums, vector(sites, j), w * (f64(j === 0) - get(chances, 4 * j) / total));
  if (hopCount < hopRoom && open > 1) keepHop(w, total, open);
  return true;
}

function keepSite(j: i32, chance: f64): void {
  set(chances, 4 * j, chance);
  for (let axis = 0; axis < 3; axis++) set(chances, 4 * j + 1 + axis, get(site, axis));
}

/** Lists one of the trial points, drawn by its chance, as `HOP` says. */
function keepHop(w: f64, total: f64, open: i32): void {
  let end = 1;
  for (let left = draw(3) * (total - w); end < open - 1 && left >= get(chances, 4 * end); end++)
    left -= get(chances, 4 * end);
  const hop = hops + 28 * usize(hopCount++);
  for (let axis = 0; axis < 3; axis++) {
    store<f32>(hop + 4 * usize(axis), f32(get(chances, 1 + axis)));
    store<f32>(hop + 4 * usize(axis), f32(get(chances, 4 * end + 1 + axis)), 12);
  }
  store<f32>(hop, f32(w * (1 - w / total)), 24);
}
