/**
 * Every condition is m = Σ_i (w B·F + ∇·(w B)). With B frozen it is linear in the pair force f:
 *
 *     m = constant + Σ_nodes response[node] f(r_node)
 *
 * Each pair adds w B·e to the four nodes around its distance, with the weights of cubic interpolation. The search
 * then works on these tables alone, at a cost that does not depend on the size of the data.
 */
import { add, get, getInteger, set, setInteger, whole } from '../../frames/memory.as';
import { dimension, ex, ey, ez, r } from '../../frames/neighbours.as';
import { net, netForce, powerBelow } from './net-force.as';
import { count, fadeByNeighbours, next, tile, weight } from './test-particles.as';

/** Room for the most conditions. */
const ROOM = 64;
/** The current particle's sum-rule fields, each as B_x, B_y, B_z and ∇·B, with three spare ones past the last. */
const sums = memory.data(32 * ROOM, 16);
/** For each field that is not zero, w B and the offset of its responses. */
const packed = memory.data(32 * ROOM, 16);
const offsets = memory.data(4 * ROOM, 16);
let packedCount: i32 = 0;
/** The isotropy field Σ h e, then ∂_a of its component a. */
const isotropic = memory.data(8 * 6, 16);

/** The warped distance is x = stretch (r − first)/(r − first + knee). */
let first: f64 = 0;
let knee: f64 = 0;
let stretch: f64 = 0;
let fields: i32 = 0;
let nodes: i32 = 0;
/** The isotropy field's h(r), as a coefficient for each sum-rule field and three zeros; or 0 for no frozen fields. */
let profile: usize = 0;
let orders: usize = 0;
let orderCount: i32 = 0;
let coreInner: f64 = 0;
let coreOuter: f64 = 0;

export function useGrid(start: f64, bend: f64, scale: f64, fieldCount: i32, nodeCount: i32): void {
  first = start;
  knee = bend;
  stretch = scale;
  fields = fieldCount;
  nodes = nodeCount;
  profile = 0;
}

export function useFrozen(isotropy: usize, powers: usize, powerCount: i32, inner: f64, outer: f64): void {
  profile = isotropy;
  orders = powers;
  orderCount = powerCount;
  coreInner = inner;
  coreOuter = outer;
}

/** Adds one frame to the tables [tile][condition][node], [tile][condition] and [tile]. */
export function sumConditions(conditions: i32, responses: usize, constants: usize, weights: usize): void {
  while (next()) {
    add(weights, tile, get(weight, 0));
    if (count === 0) continue;
    const constant = constants + 8 * usize(tile * conditions);
    packedCount = 0;
    for (let left = sumRuleFields(); left !== 0; left &= left - 1) {
      const k = ctz(left);
      const field = sums + 32 * usize(k);
      if (k < fields) pack(constant, k, get(field, 0), get(field, 1), get(field, 2), get(field, 3));
      v128.store(field, f64x2.splat(0));
      v128.store(field, f64x2.splat(0), 16);
    }
    if (profile !== 0) {
      packIsotropy(constant);
      // The temperatures' core lowers the particle's weight, so they come last.
      if (fadeByNeighbours(coreInner, coreOuter)) packTemperatures(constant);
    }
    deposit(responses + 8 * usize(tile * conditions * nodes));
  }
}

/** Adds ∇·(w B) to the constant of condition k, and w B to the packed list. */
function pack(constant: usize, k: i32, x: f64, y: f64, z: f64, divergence: f64): void {
  const w = get(weight, 0);
  add(constant, k, w * (divergence + x * get(weight, 1) + y * get(weight, 2) + z * get(weight, 3)));
  const field = packed + 32 * usize(packedCount);
  set(field, 0, w * x);
  set(field, 1, w * y);
  set(field, 2, w * z);
  setInteger(offsets, packedCount++, 8 * k * nodes);
}

/**
 * B_k = Σ_j h_k(r) e, with ∇·B_k = Σ_j (h_k′ + (d − 1) h_k/r), for cubic B-splines h_k that are even in the warped
 * distance. Returns a bit for each field that is not zero.
 */
function sumRuleFields(): i32 {
  const scale = stretch * f64(fields);
  let occupied = 0;
  for (let at = 0; at < 48; at += 16) v128.store(isotropic + at, f64x2.splat(0));
  for (let j = 0; j < count; j++) {
    const distance = get(r, j);
    const inverse = 1 / (distance - first + knee);
    const along = scale * (distance - first) * inverse;
    const low = min(whole(along), fields - 1);
    const t = along - f64(low);
    const s = 1 - t;
    const rate = scale * knee * inverse * inverse;
    const h0 = s * s * s * (1.0 / 6);
    const h1 = 1.0 / 6 + 0.5 * s * (1 + s * t);
    const h2 = 1.0 / 6 + 0.5 * t * (1 + s * t);
    const h3 = t * t * t * (1.0 / 6);
    const d0 = -0.5 * rate * s * s;
    const d1 = -rate * (0.5 + s * (1 - 1.5 * s));
    const d2 = rate * (0.5 + t * (1 - 1.5 * t));
    const d3 = 0.5 * rate * t * t;
    const spread = 1 / distance;
    const plane = f64x2(get(ex, j), get(ey, j));
    const rest = f64x2(get(ez, j), f64(dimension - 1) * spread);
    const field = sums + 32 * usize(low);
    addPiece(field, plane, rest, h0, d0);
    addPiece(field + 32, plane, rest, h1, d1);
    addPiece(field + 64, plane, rest, h2, d2);
    addPiece(field + 96, plane, rest, h3, d3);
    occupied |= 15 << low;
    if (profile === 0) continue;

    const c = profile + 8 * usize(low);
    const h = get(c, 0) * h0 + get(c, 1) * h1 + get(c, 2) * h2 + get(c, 3) * h3;
    const radial = get(c, 0) * d0 + get(c, 1) * d1 + get(c, 2) * d2 + get(c, 3) * d3 - h * spread;
    add(isotropic, 0, h * get(ex, j));
    add(isotropic, 1, h * get(ey, j));
    add(isotropic, 2, h * get(ez, j));
    // The term h/r is the same on every axis, and cancels in the differences.
    add(isotropic, 3, radial * get(ex, j) * get(ex, j));
    add(isotropic, 4, radial * get(ey, j) * get(ey, j));
    add(isotropic, 5, radial * get(ez, j) * get(ez, j));
  }
  return occupied;
}

function addPiece(field: usize, plane: v128, rest: v128, value: f64, slope: f64): void {
  const h = f64x2.splat(value);
  v128.store(field, f64x2.add(v128.load(field), f64x2.mul(h, plane)));
  v128.store(field, f64x2.add(v128.load(field, 16), f64x2.add(f64x2.mul(h, rest), f64x2(0, slope))), 16);
}

/** The x part minus the y part of the isotropy field; in 3D also twice the z part minus the other two. */
function packIsotropy(constant: usize): void {
  const x = get(isotropic, 0);
  const y = get(isotropic, 1);
  pack(constant, fields, x, -y, 0, get(isotropic, 3) - get(isotropic, 4));
  if (dimension === 2) return;
  pack(
    constant,
    fields + 1,
    -x,
    -y,
    2 * get(isotropic, 2),
    2 * get(isotropic, 5) - get(isotropic, 3) - get(isotropic, 4),
  );
}

/** B_a = sign(F_a)|F_a|^s */
function packTemperatures(constant: usize): void {
  netForce();
  if (get(net, 9) === 0) return;
  for (let o = 0; o < orderCount; o++) {
    const order = get(orders, o);
    const x = powerBelow(get(net, 0), order);
    const y = powerBelow(get(net, 1), order);
    const z = dimension === 3 ? powerBelow(get(net, 2), order) : 0;
    const divergence = -order * (x * get(net, 3) + y * get(net, 4) + z * get(net, 5));
    pack(constant, fields + dimension - 1 + o, x * get(net, 0), y * get(net, 1), z * get(net, 2), divergence);
  }
}

function deposit(response: usize): void {
  const scale = stretch * f64(nodes - 1);
  for (let j = 0; j < count; j++) {
    const along = (scale * (get(r, j) - first)) / (get(r, j) - first + knee);
    const low = max(0, min(whole(along) - 1, nodes - 4));
    // Lagrange's weights for the nodes at t = 0, 1, 2 and 3.
    const t = along - f64(low);
    const lower = f64x2.mul(f64x2((1 - t) * (1.0 / 6), 0.5 * t), f64x2.splat((t - 2) * (t - 3)));
    const upper = f64x2.mul(f64x2(0.5 * (3 - t), (t - 2) * (1.0 / 6)), f64x2.splat(t * (t - 1)));
    const x = get(ex, j);
    const y = get(ey, j);
    const z = get(ez, j);
    const column = response + 8 * usize(low);
    for (let i = 0, end = packedCount; i < end; i++) {
      const field = packed + 32 * usize(i);
      const projection = f64x2.splat(get(field, 0) * x + get(field, 1) * y + get(field, 2) * z);
      const at = column + usize(getInteger(offsets, i));
      v128.store(at, f64x2.add(v128.load(at), f64x2.mul(projection, lower)));
      v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(projection, upper)), 16);
    }
  }
}
