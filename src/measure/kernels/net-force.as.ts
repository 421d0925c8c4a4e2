import { add, get, greater, whole } from '../../base/memory.as';
import { dimension, ex, ey, ez, r } from '../../frames/neighbours/neighbours.as';
import { addFeatures, coefficients, derivatives, sites, size, vector } from './features.as';
import { apartBy, pairOf } from './labels.as';
import { count } from './test-particles.as';
import { addPair, clearMarks, dot, listBlocks, moveScaled } from './vectors.as';

/** What `netForce` leaves, laid out as `NET` says. */
export const net = memory.data(8 * 10, 16);

/** The number of `ForceTable`s, and then for each its cubics' address, its start, cutoff and scale, and its pair of types. */
let tables: usize = 0;

export function useForces(list: usize): void {
  tables = list;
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
  for (let at: usize = 0; at < 80; at += 16) v128.store(net + at, f64x2.splat(0));
  for (let n = 0; n < whole(get(tables, 0)); n++) addTable(tables + 8 + 40 * usize(n));
  if (size > 0) addOtherTerms();
}

function addTable(table: usize): void {
  const cubics = usize(get(table, 0));
  const start = get(table, 1);
  const cutoff = get(table, 2);
  const scale = get(table, 3);
  const pair = get(table, 4);
  // x and y share a vector; z goes alone.
  let force = f64x2.splat(0);
  let stiffness = force;
  let virial = force;
  let forceZ: f64 = 0;
  let stiffnessZ: f64 = 0;
  let virialZ: f64 = 0;
  let squares: f64 = 0;
  for (let k = 0; k < count; k++) {
    if (get(r, k) >= cutoff || (pair >= 0 && pairOf(k) !== pair)) continue;
    const distance = greater(apartBy(k), start);
    const along = greater(get(r, k) - start, 0) * scale;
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
  addPair(net, force);
  add(net, 2, forceZ);
  addPair(net + 24, stiffness);
  add(net, 5, stiffnessZ);
  addPair(net + 48, virial);
  add(net, 8, virialZ);
  add(net, 9, squares);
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
