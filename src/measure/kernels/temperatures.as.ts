import { add, get } from '../../base/memory.as';
import { dimension } from '../../frames/neighbours/neighbours.as';
import { size } from './features.as';
import { net, netForce, powerBelow } from './net-force.as';
import { fadeByTapers, next, tile, weight } from './test-particles.as';

/**
 * Adds one frame to `cells` and `rows`, which have an entry for each tile laid out as `CELL` and `FRAME` say.
 *
 * With B_a = w sign(F_a)|F_a|^s, the temperature T_h^(s) = ⟨B·F⟩/⟨−∇·B⟩ has
 *
 *     numerator    w |F_a|^(s+1)
 *     denominator  w |F_a|^(s−1) (s K_a − F_a ∂_a ln w)
 */
export function sumTemperatures(orders: usize, orderCount: i32, tapers: usize, cells: usize, rows: usize): void {
  while (next()) {
    netForce();
    const cell = cells + 8 * usize(tile * (5 + 2 * orderCount * dimension));
    const row = rows + 8 * 5 * usize(tile);
    add(cell, 0, get(weight, 0));
    for (let axis = 0; axis < dimension; axis++) {
      add(cell, 1 + axis, get(weight, 0) * get(net, 6 + axis));
      add(row, 4, get(weight, 0) * get(net, 6 + axis));
    }
    if (!fadeByTapers(tapers)) continue;

    const w = get(weight, 0);
    add(row, 0, w);
    if (get(net, 9) === 0 && size === 0) continue;
    add(cell, 4, w * get(net, 9));
    for (let axis = 0; axis < dimension; axis++) {
      const f = get(net, axis);
      const stiffness = get(net, 3 + axis);
      const drift = f * get(weight, 1 + axis);
      add(row, 1, w * f * f);
      add(row, 2, w * (stiffness - drift));
      add(row, 3, w * stiffness);
      for (let o = 0; o < orderCount; o++) {
        const power = w * powerBelow(f, get(orders, o));
        add(cell, 5 + 2 * (o * dimension + axis), power * f * f);
        add(cell, 6 + 2 * (o * dimension + axis), power * (get(orders, o) * stiffness - drift));
      }
    }
  }
}
