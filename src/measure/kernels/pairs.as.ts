import { get, getInteger, setInteger, whole } from '../../base/memory.as';
import { r } from '../../frames/neighbours/neighbours.as';
import { count, next, tile } from './test-particles.as';

/** Adds one frame to `counts`: for each tile, the neighbours in each bin of distance, then the number of particles. */
export function countPairs(bins: i32, binsPerLength: f64, counts: usize): void {
  while (next()) {
    const row = counts + 4 * usize(tile * (bins + 1));
    for (let k = 0; k < count; k++) {
      const bin = min(whole(get(r, k) * binsPerLength), bins - 1);
      setInteger(row, bin, getInteger(row, bin) + 1);
    }
    setInteger(row, bins, getInteger(row, bins) + 1);
  }
}
