/**
 * The energy of every triangle whose sides are below the reach. It is a symmetric sum of products φ_p(a) φ_q(b) φ_s(c) of
 * its three sides, with t = (reach − side)/(reach − inner) and
 *
 *     φ₀ = t⁴      φ₁ = (256/27) t³(1 − t)      φ₂ = 16 t²(1 − t)²
 *
 * Each peaks at 1, so a coefficient is about the energy of one shape of triangle.
 */
export interface TripletTerm {
  kind: 'triplet';
  size: number;
  inner: number;
  reach: number;
}

/** The choices p ≤ q ≤ s, in the order of the features. */
const CHOICES = ['000', '001', '002', '011', '012', '022', '111', '112', '122', '222'];

export function tripletTerm(inner: number, reach: number): TripletTerm {
  return { kind: 'triplet', size: CHOICES.length, inner, reach };
}

/** The features of one triangle. */
export function triangleFeatures({ inner, reach }: TripletTerm, sides: number[]): number[] {
  const [a, b, c] = sides.map((side) => {
    const t = Math.max(0, reach - side) / (reach - inner);
    return [t ** 4, (256 / 27) * t ** 3 * (1 - t), 16 * (t * (1 - t)) ** 2];
  });
  const features = CHOICES.map(() => 0);
  for (const p of [0, 1, 2])
    for (const q of [0, 1, 2])
      for (const s of [0, 1, 2]) features[CHOICES.indexOf([p, q, s].sort().join(''))] += a[p] * b[q] * c[s];
  return features;
}
