import { type Warp, warpScale } from '../../../models/warp.js';
import type { ForceTable } from '../force-table.js';
import { NET, netForce, powerBelow } from '../net-force.js';
import type { Ramp, TestParticles } from '../test-particles.js';

/** The test fields that depend on a potential, frozen at the current estimate. */
export interface FrozenFields {
  force: ForceTable;
  orders: Float64Array;
  /** The temperatures' own weight in the distance to each neighbour. */
  core: Ramp;
}

export interface ConditionWork {
  dimension: number;
  warp: Warp;
  /** The number of sum-rule fields: cubic B-splines, even in the warped distance, that vanish at its end. */
  fields: number;
  /** The number of nodes at which a force is sampled, even in the warped distance. */
  nodes: number;
  /** Adds one condition for each axis but the last, then one for each order. */
  frozen?: FrozenFields;
  /** The isotropy field's h(r), as a coefficient for each sum-rule field. */
  isotropy: Float64Array;
  /** [cell][node][condition], [cell][condition] and [cell]. */
  response: Float64Array;
  constant: Float64Array;
  weights: Float64Array;
}

export function conditionCount({
  fields,
  frozen,
  dimension,
}: Pick<ConditionWork, 'fields' | 'frozen' | 'dimension'>): number {
  return frozen ? fields + dimension - 1 + frozen.orders.length : fields;
}

/** Room for the most conditions, and for three B-splines past the last. */
const ROOM = 128;
/** The current particle's fields B, by component, and their divergences. */
const bx = new Float64Array(ROOM);
const by = new Float64Array(ROOM);
const bz = new Float64Array(ROOM);
const divergence = new Float64Array(ROOM);
/** The fields that are not zero, and w B for each of them in turn. */
const active = new Int32Array(ROOM);
const packed = new Float64Array(3 * ROOM);
/** The isotropy field Σ h e, then ∂_a of its component a. */
const isotropic = new Float64Array(6);
const net = new Float64Array(NET.size);

/**
 * Every condition is m = Σ_i (w B·F + ∇·(w B)). With B frozen it is linear in the pair force f:
 *
 *     m = constant + Σ_nodes response[node] f(r_node)
 *
 * Each pair adds w B·e to the four nodes around its distance, with the weights of cubic interpolation. The search
 * then works on these tables alone, at a cost that does not depend on the size of the data.
 */
export function sumConditions(particles: TestParticles, work: ConditionWork, firstCell: number): void {
  const { fields, frozen, constant, weights } = work;
  const conditions = conditionCount(work);
  const { weight } = particles;
  while (particles.next()) {
    const cell = firstCell + particles.tile;
    weights[cell] += weight[0];
    if (particles.count === 0) continue;
    const occupied = sumRuleFields(particles, work);
    let count = 0;
    for (let k = 31 - Math.clz32(occupied & -occupied); k < fields; k++) {
      if ((occupied >>> k) & 1) count = pack(k, count, weight, constant, cell * conditions);
    }
    if (frozen !== undefined) {
      isotropyFields(fields, work.dimension);
      for (let k = fields; k < fields + work.dimension - 1; k++)
        count = pack(k, count, weight, constant, cell * conditions);
      if (temperatureFields(particles, frozen, fields + work.dimension - 1, work.dimension)) {
        for (let k = fields + work.dimension - 1; k < conditions; k++)
          count = pack(k, count, weight, constant, cell * conditions);
      }
    }
    deposit(particles, work, count, cell * work.nodes * conditions, conditions);
  }
}

/** Adds ∇·(w B) to the constant, moves w B to the packed list, and clears the field. */
function pack(k: number, count: number, weight: Float64Array, constant: Float64Array, row: number): number {
  const w = weight[0];
  constant[row + k] += w * (divergence[k] + bx[k] * weight[1] + by[k] * weight[2] + bz[k] * weight[3]);
  active[count] = k;
  packed[3 * count] = w * bx[k];
  packed[3 * count + 1] = w * by[k];
  packed[3 * count + 2] = w * bz[k];
  bx[k] = by[k] = bz[k] = divergence[k] = 0;
  return count + 1;
}

/** B_k = Σ_j h_k(r) e, with ∇·B_k = Σ_j (h_k′ + (d − 1) h_k/r). Returns a bit for each field that is not zero. */
function sumRuleFields(particles: TestParticles, { warp, fields, dimension, isotropy }: ConditionWork): number {
  const { r, ex, ey, ez } = particles.neighbours;
  const { first, knee } = warp;
  const scale = warpScale(warp) * fields;
  let occupied = 0;
  for (let i = 0; i < 6; i++) isotropic[i] = 0;
  for (let j = 0; j < particles.count; j++) {
    const inverse = 1 / (r[j] - first + knee);
    const along = scale * (r[j] - first) * inverse;
    const low = Math.min(along | 0, fields - 1);
    const t = along - low;
    const s = 1 - t;
    const rate = scale * knee * inverse * inverse;
    const spread = 1 / r[j];
    const x = ex[j];
    const y = ey[j];
    const z = ez[j];
    let h = 0;
    let slope = 0;
    for (let m = 0; m < 4 && low + m < fields; m++) {
      // The four cubic pieces are two shapes and their mirror images.
      const v = m < 2 ? s : t;
      const outer = m === 0 || m === 3;
      const value = outer ? (v * v * v) / 6 : 1 / 6 + 0.5 * v * (1 + v * (1 - v));
      const derivative = (m < 2 ? -rate : rate) * (outer ? 0.5 * v * v : 0.5 + v * (1 - 1.5 * v));
      const k = low + m;
      bx[k] += value * x;
      by[k] += value * y;
      bz[k] += value * z;
      divergence[k] += derivative + (dimension - 1) * value * spread;
      h += isotropy[k] * value;
      slope += isotropy[k] * derivative;
    }
    occupied |= 15 << low;
    const transverse = h * spread;
    isotropic[0] += h * x;
    isotropic[1] += h * y;
    isotropic[2] += h * z;
    isotropic[3] += transverse + (slope - transverse) * x * x;
    isotropic[4] += transverse + (slope - transverse) * y * y;
    isotropic[5] += transverse + (slope - transverse) * z * z;
  }
  return occupied;
}

/** The x part minus the y part of the isotropy field; in 3D also twice the z part minus the other two. */
function isotropyFields(at: number, dimension: number): void {
  bx[at] = isotropic[0];
  by[at] = -isotropic[1];
  divergence[at] = isotropic[3] - isotropic[4];
  if (dimension === 2) return;
  bx[at + 1] = -isotropic[0];
  by[at + 1] = -isotropic[1];
  bz[at + 1] = 2 * isotropic[2];
  divergence[at + 1] = 2 * isotropic[5] - isotropic[3] - isotropic[4];
}

/** B_a = sign(F_a)|F_a|^s. Lowers the particle's weight by the temperatures' core, so it must come last. */
function temperatureFields(particles: TestParticles, frozen: FrozenFields, at: number, dimension: number): boolean {
  const { force, orders, core } = frozen;
  if (!particles.fadeByNeighbours(core)) return false;
  netForce(particles, force, net);
  if (net[NET.pairSquares] === 0) return false;
  for (let o = 0; o < orders.length; o++) {
    const x = powerBelow(Math.abs(net[0]), orders[o]);
    const y = powerBelow(Math.abs(net[1]), orders[o]);
    const z = dimension === 3 ? powerBelow(Math.abs(net[2]), orders[o]) : 0;
    bx[at + o] = x * net[0];
    by[at + o] = y * net[1];
    bz[at + o] = z * net[2];
    divergence[at + o] = -orders[o] * (x * net[3] + y * net[4] + z * net[5]);
  }
  return true;
}

function deposit(particles: TestParticles, work: ConditionWork, count: number, cell: number, conditions: number): void {
  const { r, ex, ey, ez } = particles.neighbours;
  const { warp, nodes, response } = work;
  const { first, knee } = warp;
  const scale = warpScale(warp) * (nodes - 1);
  for (let j = 0; j < particles.count; j++) {
    const along = (scale * (r[j] - first)) / (r[j] - first + knee);
    const low = Math.max(0, Math.min((along | 0) - 1, nodes - 4));
    // Lagrange's weights for the nodes at t = 0, 1, 2 and 3.
    const t = along - low;
    const l0 = ((1 - t) * (t - 2) * (t - 3)) / 6;
    const l1 = 0.5 * t * (t - 2) * (t - 3);
    const l2 = 0.5 * t * (1 - t) * (t - 3);
    const l3 = 1 - l0 - l1 - l2;
    const x = ex[j];
    const y = ey[j];
    const z = ez[j];
    const row = cell + low * conditions;
    for (let i = 0; i < count; i++) {
      const projection = packed[3 * i] * x + packed[3 * i + 1] * y + packed[3 * i + 2] * z;
      const at = row + active[i];
      response[at] += l0 * projection;
      response[at + conditions] += l1 * projection;
      response[at + 2 * conditions] += l2 * projection;
      response[at + 3 * conditions] += l3 * projection;
    }
  }
}
