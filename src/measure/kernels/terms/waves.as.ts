/** The features of `WavesTerm`. The data are the number of waves, and three components for each. */
import { add, get, whole } from '../../../base/memory.as';
import { dimension } from '../../../frames/neighbours/neighbours.as';
import { site } from '../test-particles.as';
import { markAll } from '../vectors.as';

export function addWaves(first: i32, data: usize, values: usize, slopes: usize, step: usize): void {
  const waves = whole(get(data, 0));
  markAll(first, 2 * waves);
  for (let n = 0; n < waves; n++) {
    const wave = data + 8 + 24 * usize(n);
    const phase = get(wave, 0) * get(site, 0) + get(wave, 1) * get(site, 1) + get(wave, 2) * get(site, 2);
    const cosine = Math.cos(phase);
    const sine = Math.sin(phase);
    const k = first + 2 * n;
    add(values, k, cosine);
    add(values, k + 1, sine);
    for (let axis = 0; slopes !== 0 && axis < dimension; axis++) {
      const own = slopes + 2 * step * usize(axis);
      const number = get(wave, axis);
      add(own, k, -number * sine);
      add(own, k + 1, number * cosine);
      add(own + step, k, -number * number * cosine);
      add(own + step, k + 1, -number * number * sine);
    }
  }
}
