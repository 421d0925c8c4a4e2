import type { ForceTable } from './force-table.js';
import type { TestParticles } from './test-particles.js';

/** Where `netForce` puts its sums. The first three have one entry per axis. */
export const NET = { force: 0, stiffness: 3, virial: 6, pairSquares: 9, size: 10 } as const;

/**
 * Sums over the current particle's neighbours, into `out`:
 *
 *     force        F_a = Σ f e_a
 *     stiffness    K_a = −∂F_a/∂x_a = Σ [u″ e_a² − (f/r)(1 − e_a²)]
 *     virial       Σ r f e_a²
 *     pairSquares  Σ f²
 *
 * In 2D the entries for z mean nothing.
 */
export function netForce(particles: TestParticles, table: ForceTable, out: Float64Array): void {
  const { r, ex, ey, ez } = particles.neighbours;
  const { start, cutoff, scale, cubics } = table;
  for (let i = 0; i < 10; i++) out[i] = 0;
  for (let k = 0; k < particles.count; k++) {
    if (r[k] >= cutoff) continue;
    const distance = Math.max(r[k], start);
    const along = (distance - start) * scale;
    const at = 4 * (along | 0);
    const t = along - (along | 0);
    const f = cubics[at] + t * (cubics[at + 1] + t * (cubics[at + 2] + t * cubics[at + 3]));
    const transverse = -f / distance;
    const radial = -scale * (cubics[at + 1] + t * (2 * cubics[at + 2] + 3 * t * cubics[at + 3])) - transverse;
    const xx = ex[k] * ex[k];
    const yy = ey[k] * ey[k];
    const zz = ez[k] * ez[k];
    out[0] += f * ex[k];
    out[1] += f * ey[k];
    out[2] += f * ez[k];
    out[3] += transverse + radial * xx;
    out[4] += transverse + radial * yy;
    out[5] += transverse + radial * zz;
    out[6] += distance * f * xx;
    out[7] += distance * f * yy;
    out[8] += distance * f * zz;
    out[9] += f * f;
  }
}

/** |F|^(s−1), taken as 0 where F is 0 and s < 1. Whole powers avoid the cost of `**`. */
export function powerBelow(magnitude: number, order: number): number {
  if (order !== (order | 0)) return magnitude === 0 ? 0 : magnitude ** (order - 1);
  let power = 1;
  for (let n = order - 1, base = magnitude; n > 0; n >>= 1, base *= base) if (n & 1) power *= base;
  return power;
}
