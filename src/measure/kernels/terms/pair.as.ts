/** S_k = Σ_j b_k(r), with ∂_a S_k = Σ b′ e_a and ∂_a² S_k = Σ [b′/r + (b″ − b′/r) e_a²]. The data are its pair of types and its basis. */
import { get, getInteger } from '../../../base/memory.as';
import { dimension, ex, ey, ez, r } from '../../../frames/neighbours/neighbours.as';
import { apartBy, choose, chosen } from '../labels.as';
import { count } from '../test-particles.as';
import { addPair, mark } from '../vectors.as';
import { bendOf, firstOf, heightOf, pieceAt, reachOf, slopeOf, startOf } from './radial.as';

export function addPairs(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  const pair = get(data, 0);
  const basis = data + 8;
  const reach = reachOf(basis);
  const found = pair < 0 ? count : choose(pair, count, reach);
  for (let n = 0; n < found; n++) {
    const j = pair < 0 ? n : getInteger(chosen, n);
    const distance = get(r, j);
    if (distance >= reach) continue;
    const piece = pieceAt(basis, distance);
    const t = f64x2.splat(distance - startOf(piece));
    const k = first + firstOf(piece);
    const at = 8 * usize(k);
    mark(k, k + 3);
    addPair(values + at, heightOf(piece, t));
    addPair(values + at + 16, heightOf(piece + 16, t));
    if (slopes === 0) continue;
    const inverse = f64x2.splat(1 / apartBy(j));
    for (let half: usize = 0; half <= 16; half += 16) {
      const slope = slopeOf(piece + half, t);
      const across = f64x2.mul(slope, inverse);
      const along = f64x2.sub(bendOf(piece + half, t), across);
      addAxis(slopes + at + half, step, get(ex, j), slope, across, along);
      addAxis(slopes + at + half + 2 * step, step, get(ey, j), slope, across, along);
      if (dimension === 3) addAxis(slopes + at + half + 4 * step, step, get(ez, j), slope, across, along);
    }
  }
}

function addAxis(at: usize, step: usize, e: f64, slope: v128, across: v128, along: v128): void {
  addPair(at, f64x2.mul(slope, f64x2.splat(e)));
  addPair(at + step, f64x2.add(across, f64x2.mul(along, f64x2.splat(e * e))));
}
