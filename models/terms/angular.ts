import type { Basis } from '../basis.js';

/** Σ c_mk Y_m(e) b_k(r) for every pair, where e is its direction and Y_m = eᵀ Q_m e is a harmonic of order 2. */
export interface AngularTerm {
  kind: 'angular';
  size: number;
  basis: Basis;
  /** Each Q_m, as a symmetric matrix of 3 by 3 with no trace. */
  harmonics: number[][][];
}

/** Gives diag(−1, −1, 2) the size of the other harmonics, whose squared entries add up to 2. */
const DEPTH = 1 / Math.sqrt(3);

/** cos 2θ and sin 2θ in the xy plane, and the three that involve z. They are orthogonal, and of one size. */
const HARMONICS = [
  [1, -1, 0, 0, 0, 0],
  [0, 0, 0, 1, 0, 0],
  [0, 0, 0, 0, 1, 0],
  [0, 0, 0, 0, 0, 1],
  [-DEPTH, -DEPTH, 2 * DEPTH, 0, 0, 0],
].map(([xx, yy, zz, xy, xz, yz]) => [
  [xx, xy, xz],
  [xy, yy, yz],
  [xz, yz, zz],
]);

export function angularTerm(basis: Basis, dimension: number): AngularTerm {
  const harmonics = HARMONICS.slice(0, dimension === 2 ? 2 : 5);
  return { kind: 'angular', size: harmonics.length * basis.size, basis, harmonics };
}

/** Only the harmonic that is symmetric about z, which is P₂(cos θ) up to a factor. */
export function axialTerm(basis: Basis): AngularTerm {
  return { kind: 'angular', size: basis.size, basis, harmonics: HARMONICS.slice(-1) };
}
