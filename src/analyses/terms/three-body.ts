import { evenly } from '../../../models/potential.js';
import { type TripletTerm, triangleFeatures } from '../../../models/terms/triplet.js';
import { dot } from '../../../search/algebra.js';
import { type Coefficients, derived } from './coefficients.js';

/** The energy u₃ of three particles, beyond that of their three pairs. It is zero once any side is longer than `reach`. */
export interface ThreeBodyResult {
  reach: number;
  /** For an equilateral triangle of side r. */
  r: number[];
  u3: number[];
  error: number[];
  /** For a triangle with two sides of `side`, against the angle between them in degrees. */
  bent: { side: number; angle: number[]; u3: number[]; error: number[] };
}

/** Steps of 2° from 60° to 180°. The term is a polynomial of low degree in each side, so more would show nothing. */
const POINTS = 61;

/** `contact` is the distance at which particles meet. */
export function threeBodyResult(term: TripletTerm, coefficients: Coefficients, contact: number): ThreeBodyResult {
  const bandOf = (triangles: number[][]): { u3: number[]; error: number[] } => {
    const features = triangles.map((sides) => triangleFeatures(term, sides));
    const band = derived(coefficients, (values) => features.map((own) => dot(own, values)));
    return { u3: band.map(({ value }) => value), error: band.map(({ error }) => error) };
  };
  const r = evenly(Math.max(term.inner, 0.95 * contact), term.reach, POINTS);
  const side = Math.max(term.inner, 1.1 * contact);
  const angle = evenly(60, 180, POINTS);
  const bent = bandOf(angle.map((degrees) => [side, side, 2 * side * Math.sin((Math.PI * degrees) / 360)]));
  return { reach: term.reach, r, ...bandOf(r.map((each) => [each, each, each])), bent: { side, angle, ...bent } };
}
