/**
 * The conditions of an infinitesimal step: m = −Σ (w B·F + ∇·(w B)), with F = −c·∇S. Each feature gives the test field
 * B = ∇S_k, its sum rule. After them come the fields of isotropy and of the temperatures. ∂m/∂c_l = Σ w B·∇S_l.
 */
import { get, set } from '../../frames/memory.as';
import { dimension } from '../../frames/neighbours.as';
import { coefficients, conditions, derivatives, size, stride, vector } from './features.as';
import { powerBelow } from './net-force.as';
import { fadeByWalls, weight } from './test-particles.as';
import { addOuter, addScaled, dot, listBlocks, markAll } from './vectors.as';

let walls: usize = 0;
/** The coefficients of the field whose axes are compared. */
let isotropy: usize = 0;
let orders: usize = 0;
let orderCount: i32 = 0;
/** The temperatures' further walls. */
let core: usize = 0;

/** F_a, K_a = −∂F_a/∂x_a, and ∂_a ln w without the temperatures' walls. */
const net = memory.data(8 * 9, 16);

export function useGradients(ramps: usize, profile: usize, powers: usize, powerCount: i32, further: usize): void {
  walls = ramps;
  isotropy = profile;
  orders = powers;
  orderCount = powerCount;
  core = further;
}

/** Sets the current particle's gradient conditions, and adds `share` times their response to `response`. */
export function addGradients(response: usize, share: f64): void {
  if (!fadeByWalls(walls)) return;
  const w = get(weight, 0);
  for (let axis = 0; axis < dimension; axis++) {
    set(net, axis, -dot(coefficients, slope(axis)));
    set(net, 3 + axis, dot(coefficients, bend(axis)));
    set(net, 6 + axis, get(weight, 1 + axis));
  }
  setIsotropy();
  if (fadeByWalls(core)) setTemperatures(get(weight, 0) / w);
  markAll(size, dimension - 1 + orderCount);
  listBlocks();
  for (let axis = 0; axis < dimension; axis++) {
    addScaled(conditions, slope(axis), -w * (get(net, axis) + get(net, 6 + axis)));
    addScaled(conditions, bend(axis), -w);
    if (share > 0) addOuter(response, 2 * stride, slope(axis), share * w);
  }
}

/** B_a of each field, and ∂_a B_a. */
function slope(axis: i32): usize {
  return vector(derivatives, 2 * axis);
}

function bend(axis: i32): usize {
  return vector(derivatives, 2 * axis + 1);
}

/** The x part minus the y part of one field; in 3D also twice the z part minus the other two. */
function setIsotropy(): void {
  for (let axis = 0; axis < dimension; axis++) {
    const field = dot(isotropy, slope(axis));
    const divergence = dot(isotropy, bend(axis));
    for (let n = 0; n < dimension - 1; n++) {
      const sign: f64 = n === 0 ? (axis === 0 ? 1 : axis === 1 ? -1 : 0) : axis === 2 ? 2 : -1;
      set(slope(axis), size + n, sign * field);
      set(bend(axis), size + n, sign * divergence);
    }
  }
}

/** B_a = v sign(F_a)|F_a|^s, where v is the temperatures' own weight. */
function setTemperatures(v: f64): void {
  for (let axis = 0; axis < dimension; axis++) {
    const force = get(net, axis);
    const drift = force * (get(weight, 1 + axis) - get(net, 6 + axis));
    for (let o = 0; o < orderCount; o++) {
      const order = get(orders, o);
      const power = v * powerBelow(force, order);
      set(slope(axis), size + dimension - 1 + o, power * force);
      set(bend(axis), size + dimension - 1 + o, power * (drift - order * get(net, 3 + axis)));
    }
  }
}
