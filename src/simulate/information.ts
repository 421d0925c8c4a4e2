/**
 * The Cramér-Rao bound for screened Coulomb. A frame's probability is exp(−U)/Q, so its Fisher information about the
 * parameters θ is the covariance between frames of ∂U/∂θ. No unbiased estimate has a variance below its inverse.
 */
import type { Potential } from '../../models/potential.js';
import type { Estimate } from '../base/progress.js';
import { Neighbours } from '../frames/neighbours/neighbours.js';
import type { Exposure } from './experiment.js';

/** Sums over frames of 1, A, B, A², AB and B², where A = Σ u and B = Σ r u over pairs. They give every ∂U/∂θ. */
export class EnergyMoments {
  readonly sums = [0, 0, 0, 0, 0, 0];
  private readonly neighbours = new Neighbours();

  constructor(private readonly potential: Potential) {}

  add({ box: { size, coordinates }, partners }: Exposure): void {
    const { neighbours, potential } = this;
    const window = { origin: size.map(() => 0), size, periodic: size.map(() => true) };
    const offsets = Uint32Array.of(0, coordinates.length / size.length);
    const dimension = size.length as 2 | 3;
    const labels = Float64Array.of(0);
    neighbours.load(
      { dimension, coordinates, offsets, labels, window, lengthUnit: 'file', warnings: [] },
      0,
      potential.cutoff,
    );
    let [a, b] = [0, 0];
    for (let slot = 0; slot < neighbours.slots; slot++) {
      const i = neighbours.owners[slot];
      if (i < 0) continue;
      for (let k = neighbours.gather(slot) - 1; k >= 0; k--) {
        const other = neighbours.owners[neighbours.other[k]];
        const j = other < 0 ? ~other : other;
        if (j < i || partners.get(i) === j) continue;
        const u = potential.energy(neighbours.r[k]);
        a += u;
        b += u * neighbours.r[k];
      }
    }
    [1, a, b, a * a, a * b, b * b].forEach((term, k) => {
      this.sums[k] += term;
    });
  }
}

interface Setting {
  screeningLength: number;
  /** Without it there is no bound on Z. */
  diameter?: number;
  /** How many frames of the whole box the data amount to. */
  boxFrames: number;
}

/** The least scatter of κ⁻¹ and Z, as shares of them, from each replica's sums. Its error is a jackknife's. */
export function boundsOf(replicas: number[][], setting: Setting): Record<string, Estimate> {
  const count = replicas.length;
  const total = replicas.reduce((sums, replica) => sums.map((sum, k) => sum + replica[k]));
  const without = replicas.map((replica) =>
    boundFrom(
      total.map((sum, k) => sum - replica[k]),
      setting,
    ),
  );
  const entries = Object.entries(boundFrom(total, setting)).map(([name, value]): [string, Estimate] => {
    const squares = without.reduce((sum, bound) => sum + (bound[name] - value) ** 2, 0);
    return [name, { value, error: Math.sqrt((squares * (count - 1)) / count) }];
  });
  return Object.fromEntries(entries.filter(([, { value, error }]) => value > 0 && Number.isFinite(value + error)));
}

/** ∂U/∂ln Z = 2A, and ∂U/∂ln κ⁻¹ = κB + cA with c = κσ/(1 + κσ/2) − κσ. */
function boundFrom(
  [n, a, b, aa, ab, bb]: number[],
  { screeningLength, diameter, boxFrames }: Setting,
): Record<string, number> {
  const kappa = 1 / screeningLength;
  const covariance = (products: number, x: number, y: number): number => (products - (x * y) / n) / (n - 1);
  const [caa, cab, cbb] = [covariance(aa, a, a), kappa * covariance(ab, a, b), kappa ** 2 * covariance(bb, b, b)];
  const determinant = boxFrames * (caa * cbb - cab ** 2);
  const bound = { screeningLength: Math.sqrt(caa / determinant) };
  if (!diameter) return bound;
  const c = (kappa * diameter) / (1 + (kappa * diameter) / 2) - kappa * diameter;
  return { ...bound, charge: Math.sqrt((cbb + 2 * c * cab + c ** 2 * caa) / (4 * determinant)) };
}
