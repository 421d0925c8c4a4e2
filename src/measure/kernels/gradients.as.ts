/**
 * The conditions of an infinitesimal step: m = −Σ (w B·F + ∇·(w B)), with F = −c·∇S. Each feature gives the test field
 * B = ∇S_k, its sum rule. After them come the fields of isotropy and of the temperatures. ∂m/∂c_l = Σ w B·∇S_l.
 */
import { get, getInteger, set } from '../../base/memory.as';
import { dimension } from '../../frames/neighbours/neighbours.as';
import { coefficients, conditions, derivatives, size, stride, vector } from './features.as';
import { powerBelow } from './net-force.as';
import { fadeByTapers, weight } from './test-particles.as';
import { addOuter, addPair, appendBlocks, blockCount, blocks, lanesAdded, take } from './vectors.as';

let tapers: usize = 0;
/** The coefficients of the field whose axes are compared. */
let isotropy: usize = 0;
let orders: usize = 0;
let orderCount: i32 = 0;
/** The temperatures' further walls. */
let core: usize = 0;

/** For each axis: F_a, K_a = −∂F_a/∂x_a, the isotropy field and its derivative, and ∂_a ln w without the temperatures' walls. */
const net = memory.data(8 * 15, 16);

export function useGradients(ramps: usize, profile: usize, powers: usize, powerCount: i32, further: usize): void {
  tapers = ramps;
  isotropy = profile;
  orders = powers;
  orderCount = powerCount;
  core = further;
}

/**
 * Sets the current particle's gradient conditions, adds `share` times their Jacobian to `jacobian`, and clears the
 * derivatives.
 */
export function addGradients(jacobian: usize, share: f64): void {
  const w = fadeByTapers(tapers) ? get(weight, 0) : 0;
  if (w > 0) {
    for (let axis = 0; axis < dimension; axis++) sumAxis(axis);
    setIsotropy();
    if (orderCount > 0 && fadeByTapers(core)) setTemperatures(get(weight, 0) / w);
    appendBlocks(size, dimension - 1 + orderCount);
  }
  for (let axis = 0; axis < dimension; axis++) {
    const slopes = slope(axis);
    const bends = bend(axis);
    if (share * w > 0) addOuter(jacobian, 2 * stride, slopes, share * w);
    const drive = f64x2.splat(w > 0 ? -w * (get(net, 5 * axis) + get(net, 5 * axis + 4)) : 0);
    const spread = f64x2.splat(-w);
    for (let n = 0, count = blockCount, sums = conditions, list = blocks; n < count; n++) {
      const at = usize(getInteger(list, n));
      addPair(sums + at, f64x2.add(f64x2.mul(drive, take(slopes + at)), f64x2.mul(spread, take(bends + at))));
      addPair(
        sums + at + 16,
        f64x2.add(f64x2.mul(drive, take(slopes + at + 16)), f64x2.mul(spread, take(bends + at + 16))),
      );
    }
  }
}

/** B_a of each field, and ∂_a B_a. */
function slope(axis: i32): usize {
  return vector(derivatives, 2 * axis);
}

function bend(axis: i32): usize {
  return vector(derivatives, 2 * axis + 1);
}

function sumAxis(axis: i32): void {
  const slopes = slope(axis);
  const bends = bend(axis);
  const frozen = coefficients;
  const profile = isotropy;
  let gradient = f64x2.splat(0);
  let stiffness = gradient;
  let field = gradient;
  let divergence = gradient;
  for (let n = 0, count = 2 * blockCount, list = blocks; n < count; n++) {
    const at = usize(getInteger(list, n >> 1) + 16 * (n & 1));
    const first = v128.load(slopes + at);
    const second = v128.load(bends + at);
    gradient = f64x2.add(gradient, f64x2.mul(first, v128.load(frozen + at)));
    stiffness = f64x2.add(stiffness, f64x2.mul(second, v128.load(frozen + at)));
    field = f64x2.add(field, f64x2.mul(first, v128.load(profile + at)));
    divergence = f64x2.add(divergence, f64x2.mul(second, v128.load(profile + at)));
  }
  const sums = net + 40 * usize(axis);
  set(sums, 0, -lanesAdded(gradient));
  set(sums, 1, lanesAdded(stiffness));
  set(sums, 2, lanesAdded(field));
  set(sums, 3, lanesAdded(divergence));
  set(sums, 4, get(weight, 1 + axis));
}

/** The x part minus the y part of one field; in 3D also twice the z part minus the other two. */
function setIsotropy(): void {
  setField(0, size, 1);
  setField(1, size, -1);
  if (dimension === 3) for (let axis = 0; axis < 3; axis++) setField(axis, size + 1, axis === 2 ? 2 : -1);
}

function setField(axis: i32, k: i32, sign: f64): void {
  set(slope(axis), k, sign * get(net, 5 * axis + 2));
  set(bend(axis), k, sign * get(net, 5 * axis + 3));
}

/** B_a = v sign(F_a)|F_a|^s, where v is the temperatures' own weight. */
function setTemperatures(v: f64): void {
  const first = 8 * usize(size + dimension - 1);
  for (let axis = 0; axis < dimension; axis++) {
    const slopes = slope(axis) + first;
    const bends = bend(axis) + first;
    const force = get(net, 5 * axis);
    const stiffness = get(net, 5 * axis + 1);
    const drift = force * (get(weight, 1 + axis) - get(net, 5 * axis + 4));
    for (let o = 0; o < orderCount; o++) {
      const order = get(orders, o);
      const power = v * powerBelow(force, order);
      set(slopes, o, power * force);
      set(bends, o, power * (drift - order * stiffness));
    }
  }
}
