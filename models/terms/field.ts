/** The terms of an external energy V(x). Places are measured from the origin of the window. */

/** From the simplest: a slope, a trap, a few waves, and any smooth shape. */
export const FIELD_KINDS = ['linear', 'harmonic', 'lattice', 'spline'] as const;
export type FieldKind = (typeof FIELD_KINDS)[number];

/** The powers of y = (x − centre)/scale: each y_a, and for a trap then each y_a y_b with b ≤ a. */
export interface PolynomialTerm {
  kind: 'polynomial';
  size: number;
  degree: 1 | 2;
  centre: number[];
  scale: number[];
}

/** cos k·x and sin k·x for each k in turn. */
export interface WavesTerm {
  kind: 'waves';
  size: number;
  wavevectors: number[][];
}

/**
 * Products of even cubic B-splines, with x running fastest. Outside its box it keeps its value there, and along an axis
 * with no intervals it is constant.
 */
export interface LandscapeTerm {
  kind: 'landscape';
  size: number;
  low: number[];
  sides: number[];
  intervals: number[];
}

export type FieldTerm = PolynomialTerm | WavesTerm | LandscapeTerm;

export function isField<Other extends { kind: string }>(term: Other | FieldTerm): term is FieldTerm {
  return term.kind === 'polynomial' || term.kind === 'waves' || term.kind === 'landscape';
}

export function polynomialTerm(degree: 1 | 2, centre: number[], scale: number[]): PolynomialTerm {
  const { length } = centre;
  return { kind: 'polynomial', size: degree === 1 ? length : (length * (length + 3)) / 2, degree, centre, scale };
}

export function wavesTerm(wavevectors: number[][]): WavesTerm {
  return { kind: 'waves', size: 2 * wavevectors.length, wavevectors };
}

export function splinesOver(intervals: number): number {
  return intervals > 0 ? intervals + 3 : 1;
}

export function landscapeTerm(low: number[], sides: number[], intervals: number[]): LandscapeTerm {
  const size = intervals.reduce((product, count) => product * splinesOver(count), 1);
  return { kind: 'landscape', size, low, sides, intervals };
}

/** The features at a place that are not zero, each with its index. */
export function featuresAt(term: FieldTerm, place: readonly number[]): [index: number, value: number][] {
  if (term.kind === 'polynomial') {
    const y = place.map((x, a) => (x - term.centre[a]) / term.scale[a]);
    return [...[...y, ...y.flatMap((own, a) => y.slice(0, a + 1).map((other) => own * other))].entries()].slice(
      0,
      term.size,
    );
  }
  if (term.kind === 'waves') {
    const phases = term.wavevectors.map((k) => place.reduce((sum, x, a) => sum + k[a] * x, 0));
    return [...phases.flatMap((phase) => [Math.cos(phase), Math.sin(phase)]).entries()];
  }
  return term.intervals.reduceRight<[number, number][]>(
    (outer, count, a) => {
      if (count === 0) return outer;
      const along = count * Math.max(0, Math.min((place[a] - term.low[a]) / term.sides[a], 1 - 1e-12));
      const [first, t] = [Math.floor(along), along % 1];
      const inner = (s: number): number => 4 - 6 * s ** 2 + 3 * s ** 3;
      const splines = [(1 - t) ** 3, inner(t), inner(1 - t), t ** 3];
      return outer.flatMap(([index, value]) =>
        splines.map((each, k): [number, number] => [index * (count + 3) + first + k, (value * each) / 6]),
      );
    },
    [[0, 1]],
  );
}

/** The same fields, for positions whose axes have been multiplied by these factors. */
export function stretchedEnergy<Other extends { kind: string }>(
  { terms, coefficients }: { terms: (Other | FieldTerm)[]; coefficients: number[] },
  factors: number[],
): { terms: (Other | FieldTerm)[]; coefficients: number[] } {
  const by = (vector: number[], power = 1): number[] => vector.map((each, axis) => each * factors[axis] ** power);
  const stretched = (term: FieldTerm): FieldTerm => {
    if (term.kind === 'polynomial') return { ...term, centre: by(term.centre), scale: by(term.scale) };
    if (term.kind === 'waves') return { ...term, wavevectors: term.wavevectors.map((k) => by(k, -1)) };
    return { ...term, low: by(term.low), sides: by(term.sides) };
  };
  return { terms: terms.map((term) => (isField(term) ? stretched(term) : term)), coefficients };
}
