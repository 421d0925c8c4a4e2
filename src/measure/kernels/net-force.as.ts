import { add, get, greater, set, whole } from '../../frames/memory.as';
import { dimension, ex, ey, ez, r } from '../../frames/neighbours.as';
import { addFeatures, coefficients, derivatives, sites, size, vector } from './features.as';
import { count } from './test-particles.as';
import { clearMarks, dot, listBlocks, moveScaled } from './vectors.as';

/** What `netForce` leaves, laid out as `NET` says. */
export const net = memory.data(8 * 10, 16);

/** A `ForceTable`. */
let cubics: usize = 0;
let start: f64 = 0;
let cutoff: f64 = 0;
let scale: f64 = 0;

export function useForce(table: usize, from: f64, to: f64, intervalsPerLength: f64): void {
  cubics = table;
  start = from;
  cutoff = to;
  scale = intervalsPerLength;
}

/**
 * Sums over the current particle's neighbours:
 *
 *     force        F_a = Σ f e_a
 *     stiffness    K_a = −∂F_a/∂x_a = Σ [u″ e_a² − (f/r)(1 − e_a²)]
 *     virial       Σ r f e_a²
 *     pairSquares  Σ f²
 */
export function netForce(): void {
  // x and y share a vector; z goes alone.
  let force = f64x2.splat(0);
  let stiffness = force;
  let virial = force;
  let forceZ: f64 = 0;
  let stiffnessZ: f64 = 0;
  let virialZ: f64 = 0;
  let squares: f64 = 0;
  for (let k = 0; k < count; k++) {
    if (get(r, k) >= cutoff) continue;
    const distance = greater(get(r, k), start);
    const along = (distance - start) * scale;
    const c = cubics + 32 * usize(whole(along));
    const t = along - f64(whole(along));
    const f = get(c, 0) + t * (get(c, 1) + t * (get(c, 2) + t * get(c, 3)));
    const transverse = -f / distance;
    const radial = -scale * (get(c, 1) + t * (2 * get(c, 2) + 3 * t * get(c, 3))) - transverse;
    const e = f64x2(get(ex, k), get(ey, k));
    const squared = f64x2.mul(e, e);
    const z = get(ez, k);
    force = f64x2.add(force, f64x2.mul(f64x2.splat(f), e));
    stiffness = f64x2.add(stiffness, f64x2.add(f64x2.splat(transverse), f64x2.mul(f64x2.splat(radial), squared)));
    virial = f64x2.add(virial, f64x2.mul(f64x2.splat(distance * f), squared));
    forceZ += f * z;
    stiffnessZ += transverse + radial * z * z;
    virialZ += distance * f * z * z;
    squares += f * f;
  }
  v128.store(net, force);
  set(net, 2, forceZ);
  v128.store(net, stiffness, 24);
  set(net, 5, stiffnessZ);
  v128.store(net, virial, 48);
  set(net, 8, virialZ);
  set(net, 9, squares);
  if (size > 0) addOtherTerms();
}

/** The force and the stiffness also take in the energy of `useFeatures`, which must be the rest beside the pair force. */
function addOtherTerms(): void {
  addFeatures(sites, true);
  listBlocks();
  for (let axis = 0; axis < dimension; axis++) {
    add(net, axis, -dot(coefficients, vector(derivatives, 2 * axis)));
    add(net, 3 + axis, dot(coefficients, vector(derivatives, 2 * axis + 1)));
  }
  for (let n = 0; n < 2 * dimension; n++) moveScaled(sites, vector(derivatives, n), 0);
  moveScaled(vector(sites, 1), sites, 0);
  clearMarks();
}

/** |F|^(s−1), taken as 0 where F is 0 and s < 1. The usual orders avoid the cost of `**`. */
export function powerBelow(force: f64, order: f64): f64 {
  const square = force * force;
  if (order === 1) return 1;
  if (order === 3) return square;
  if (order === 5) return square * square;
  return order === 7 ? square * square * square : anyPower(abs(force), order - 1);
}

function anyPower(base: f64, exponent: f64): f64 {
  return base === 0 ? 0 : base ** exponent;
}
