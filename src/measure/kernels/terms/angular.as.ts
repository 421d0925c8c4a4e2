/**
 * S_mk = Σ_j Y_m b_k(r), with Y = eᵀQe and
 *
 *     r ∂_a Y = 2 (Qe)_a − 2 Y e_a        r² ∂_a² Y = 2 Q_aa − 8 (Qe)_a e_a − 2 Y + 8 Y e_a²
 *
 * The data are the number of harmonics and of splines, each Q, and the basis.
 */
import { get, whole } from '../../../base/memory.as';
import { dimension, ex, ey, ez, r } from '../../../frames/neighbours/neighbours.as';
import { apartBy } from '../labels.as';
import { count } from '../test-particles.as';
import { addPair } from '../vectors.as';
import { addSplines, bendOf, firstOf, heightOf, pieceAt, reachOf, slopeOf, startOf } from './radial.as';

export function addAngular(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  const harmonics = whole(get(data, 0));
  const basis = data + 16 + 72 * usize(harmonics);
  for (let j = 0; j < count; j++) {
    const distance = get(r, j);
    if (distance >= reachOf(basis)) continue;
    const piece = pieceAt(basis, distance);
    const t = f64x2.splat(distance - startOf(piece));
    const low = heightOf(piece, t);
    const high = heightOf(piece + 16, t);
    const apart = apartBy(j);
    for (let m = 0; m < harmonics; m++) {
      const q = data + 16 + 72 * usize(m);
      const y = get(ex, j) * turned(q, 0, j) + get(ey, j) * turned(q, 1, j) + get(ez, j) * turned(q, 2, j);
      const k = first + m * whole(get(data, 1)) + firstOf(piece);
      addSplines(values, k, low, high, y);
      if (slopes === 0) continue;
      for (let axis = 0; axis < dimension; axis++) {
        const e = get(axis === 0 ? ex : axis === 1 ? ey : ez, j);
        const qe = turned(q, axis, j);
        const rise = (2 * (qe - y * e)) / apart;
        const bend = (2 * get(q, 4 * axis) - 8 * qe * e - 2 * y + 8 * y * e * e) / (apart * apart);
        const at = slopes + 8 * usize(k) + 2 * step * usize(axis);
        for (let half: usize = 0; half <= 16; half += 16) {
          const height = half === 0 ? low : high;
          const slope = slopeOf(piece + half, t);
          addPair(at + half, f64x2.add(scaled(slope, e * y), scaled(height, rise)));
          const across = f64x2.add(scaled(slope, (y * (1 - e * e)) / apart + 2 * e * rise), scaled(height, bend));
          addPair(at + half + step, f64x2.add(across, scaled(bendOf(piece + half, t), y * e * e)));
        }
      }
    }
  }
}

/** (Qe)_a for neighbour j. */
function turned(q: usize, axis: i32, j: i32): f64 {
  return get(q, 3 * axis) * get(ex, j) + get(q, 3 * axis + 1) * get(ey, j) + get(q, 3 * axis + 2) * get(ez, j);
}

function scaled(pair: v128, factor: f64): v128 {
  return f64x2.mul(pair, f64x2.splat(factor));
}
