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
export function scatterOf(table: MeasuredTable): number[] | undefined {
  const { r, error } = table;
  if (r.length < 8) return undefined;
  const stated = error?.every((each) => each > 0) ? profileOf(error) : undefined;
  const profile = stated ?? likeliestProfile(table);
  const differences = fourthDifferences(table, profile).map(({ difference }) => difference);
  const products = differences.slice(1).map((difference, i) => -difference * differences[i]);
  const deviation = (some: number[]): number => Math.sqrt(Math.max(0, middleOf(some)) / MEDIAN_PRODUCT);
  const overall = deviation(products);
  const levels = r.map((_, i) => {
    const first = Math.max(0, Math.min(i - 2 - HALF_WINDOW, products.length - 2 * HALF_WINDOW - 1));
    return stated ? overall : deviation(products.slice(first, first + 2 * HALF_WINDOW + 1));
  });
  const harmful = levels.filter((level, i) => level * profile[i] * r.length ** 2 > HARMLESS).toSorted((a, b) => a - b);
  if (harmful.length < r.length / 10) return undefined;
  // A stretch that happens to show little scatter must not be taken as exact.
  return levels.map((level, i) => Math.max(level, harmful[harmful.length >> 2]) * profile[i]);
}

/** Errors relative to their median. None may be so small that its point outweighs all the others. */
function profileOf(error: readonly number[]): number[] {
  const typical = middleOf(error);
  return error.map((each) => Math.max(each / typical, 1e-4));
}

export function middleOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Each divided difference over `size`, its standard deviation if the noise of the points were `profile`. */
function fourthDifferences(
  { r, u }: MeasuredTable,
  profile: readonly number[],
): { difference: number; size: number }[] {
  return r.slice(4).map((_, first) => {
    const stencil = [0, 1, 2, 3, 4].map((k) => first + k);
    const factors = stencil.map((i) => 1 / stencil.reduce((all, j) => (j === i ? all : all * (r[i] - r[j])), 1));
    const size = Math.hypot(...stencil.map((i, k) => factors[k] * profile[i]));
    return { difference: stencil.reduce((sum, i, k) => sum + factors[k] * u[i], 0) / size, size };
  });
}

/**
 * Noise from counting pairs grows up the wall as exp(u/2), and rounding does not. This picks between those, and halfway,
 * by the likelihood of the differences under Student's distribution with three degrees of freedom.
 */
function likeliestProfile(table: MeasuredTable): number[] {
  const trials = [0, 0.25, 0.5].map((growth) => {
    const profile = table.u.map((energy) => Math.exp(growth * Math.max(0, Math.min(energy, 8))));
    const terms = fourthDifferences(table, profile);
    const scale = middleOf(terms.map(({ difference }) => Math.abs(difference))) / 0.765;
    const costs = terms.map(
      ({ difference, size }) => Math.log(size * scale) + 2 * Math.log1p((difference / scale) ** 2 / 3),
    );
    return { profile, cost: costs.reduce((sum, cost) => sum + cost) };
  });
  return trials.reduce((best, trial) => (trial.cost < best.cost ? trial : best)).profile;
}
