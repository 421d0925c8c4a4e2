/** u at ascending distances r, perhaps with its standard error. */
export interface MeasuredTable {
  r: readonly number[];
  u: readonly number[];
  error?: readonly number[];
}

/** Points on each side over which the scatter is estimated, where there is no error column. */
const HALF_WINDOW = 12;

/** The median of −d_i d_(i+1) for unit white noise, whose successive fourth differences correlate by −0.8. */
const MEDIAN_PRODUCT = 0.32;

/** Scatter is harmless where the curvature it adds, times the table's length squared, is below this many kT. */
const HARMLESS = 0.3;

/**
 * The point-to-point scatter of each u, or undefined for a table with none to speak of.
 *
 * Noise makes successive fourth differences d alternate in sign, and a smooth curve does not, however steep or coarsely
 * sampled. So the variance is taken from the median of −d_i d_(i+1), which a kink does not move. An error column gives
 * the profile of the scatter but not its size, since the errors of a fitted curve are no scatter at all.
 */
export function scatterOf({ r, u, error }: MeasuredTable): number[] | undefined {
  if (r.length < 8) return undefined;
  const profile = error?.every((each) => each > 0) ? error : undefined;
  const differences = r.slice(4).map((_, first) => {
    const stencil = [0, 1, 2, 3, 4].map((k) => first + k);
    const factors = stencil.map((i) => 1 / stencil.reduce((all, j) => (j === i ? all : all * (r[i] - r[j])), 1));
    const size = Math.hypot(...stencil.map((i, k) => factors[k] * (profile?.[i] ?? 1)));
    return stencil.reduce((sum, i, k) => sum + factors[k] * u[i], 0) / size;
  });
  const products = differences.slice(1).map((difference, i) => -difference * differences[i]);
  const deviation = (some: number[]): number =>
    Math.sqrt(Math.max(0, some.toSorted((a, b) => a - b)[some.length >> 1]) / MEDIAN_PRODUCT);
  const overall = deviation(products);
  const scatter = r.map((_, i) => {
    if (profile) return overall * profile[i];
    const first = Math.max(0, Math.min(i - 2 - HALF_WINDOW, products.length - 2 * HALF_WINDOW - 1));
    return deviation(products.slice(first, first + 2 * HALF_WINDOW + 1));
  });
  const harmful = scatter.filter((each) => each * r.length ** 2 > HARMLESS).toSorted((a, b) => a - b);
  if (harmful.length < r.length / 10) return undefined;
  // A stretch that happens to show little scatter must not be taken as exact.
  const floor = profile ? 0 : harmful[harmful.length >> 2];
  return scatter.map((each) => Math.max(each, floor));
}
