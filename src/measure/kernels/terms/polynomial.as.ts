/** The features of `PolynomialTerm`. The data are its degree, its centre and its scale. */
import { add, get } from '../../../base/memory.as';
import { dimension } from '../../../frames/neighbours/neighbours.as';
import { site } from '../test-particles.as';
import { markAll } from '../vectors.as';

export function addPolynomial(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  let k = first + dimension;
  for (let a = 0; a < dimension; a++) {
    const own = slopes + 2 * step * usize(a);
    add(values, first + a, reduced(data, a));
    if (slopes !== 0) add(own, first + a, 1 / get(data, 4 + a));
    for (let b = 0; b <= a && get(data, 0) > 1; b++, k++) {
      add(values, k, reduced(data, a) * reduced(data, b));
      if (slopes === 0) continue;
      add(own, k, reduced(data, b) / get(data, 4 + a));
      add(slopes + 2 * step * usize(b), k, reduced(data, a) / get(data, 4 + b));
      if (a === b) add(own + step, k, 2 / (get(data, 4 + a) * get(data, 4 + a)));
    }
  }
  markAll(first, k - first);
}

function reduced(data: usize, axis: i32): f64 {
  return (get(site, axis) - get(data, 1 + axis)) / get(data, 4 + axis);
}
