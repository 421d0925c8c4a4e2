/** Tail probabilities, good to about ten figures, and to eight for counts of a million. */

/** ln Γ(x) for x > 0: Stirling's series, after raising x above 10. */
function logGamma(x: number): number {
  if (x < 10) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series;
}

/** The regularised incomplete beta function I_x(a, b), from its continued fraction by Lentz's method. */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let [fraction, c, d] = [1, 1, 0];
  for (let n = 1; n < 5000; n++) {
    const m = n >> 1;
    const term = (x * (n % 2 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + n - 1) * (a + n));
    d = 1 / (1 + term * d);
    c = 1 + term / c;
    fraction *= c * d;
    if (Math.abs(c * d - 1) < 1e-14) break;
  }
  const logFront = a * Math.log(x) + b * Math.log1p(-x) + logGamma(a + b) - logGamma(a) - logGamma(b);
  return Math.exp(logFront) / (a * fraction);
}

/**
 * The regularised incomplete gamma functions P(a, x) and Q(a, x) = 1 − P. The smaller is summed, so that it keeps its
 * figures: P from its series, and Q from its continued fraction. Either needs about 8√a terms.
 */
function incompleteGamma(a: number, x: number): { lower: number; upper: number } {
  if (x <= 0 || x === Infinity) return x <= 0 ? { lower: 0, upper: 1 } : { lower: 1, upper: 0 };
  const front = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let series = 0;
    for (let n = 1, term = 1 / a; term > 1e-16 * series; term *= x / (a + n++)) series += term;
    const lower = Math.min(1, front * series);
    return { lower, upper: 1 - lower };
  }
  let [fraction, c, d] = [x + 1 - a, x + 1 - a, 0];
  for (let n = 1; Math.abs(c * d - 1) > 1e-14; n++) {
    const [above, beside] = [n * (a - n), x + 1 - a + 2 * n];
    d = 1 / (beside + above * d);
    c = beside + above / c;
    fraction *= c * d;
  }
  return { lower: 1 - front / fraction, upper: front / fraction };
}

/**
 * The chance of a χ² at least this large. Where its covariance was itself estimated from `blocks` samples, it is
 * Hotelling's T², which tends to the χ² distribution for many blocks.
 */
export function chiSquaredTail(chiSquared: number, degreesOfFreedom: number, blocks = Infinity): number {
  const shrunk = chiSquared * (1 - (degreesOfFreedom - 1) / (blocks - 1));
  return varianceRatioTail(shrunk, degreesOfFreedom, blocks - degreesOfFreedom);
}

/** The chance of a χ² at least this large, where its scale was itself estimated with `scaleFreedom` degrees of freedom. */
export function varianceRatioTail(chiSquared: number, degreesOfFreedom: number, scaleFreedom: number): number {
  if (!(degreesOfFreedom > 0 && scaleFreedom > 0) || chiSquared <= 0) return 1;
  if (scaleFreedom === Infinity) return incompleteGamma(degreesOfFreedom / 2, chiSquared / 2).upper;
  return incompleteBeta(scaleFreedom / (scaleFreedom + chiSquared), scaleFreedom / 2, degreesOfFreedom / 2);
}

/** The chance of at least `count` events where `mean` are expected. Between whole counts it is smooth. */
export function poissonTail(count: number, mean: number): number {
  return count <= 0 ? 1 : incompleteGamma(count, mean).lower;
}

/** Student's 97.5% point over the normal one: by this an error from few blocks must grow to keep its coverage. */
export function studentFactor(degreesOfFreedom: number): number {
  const n = Math.max(1, degreesOfFreedom);
  return 1 + 1.2104 / n + 1.44 / n ** 2 + 1.304 / n ** 3 + 1.53 / n ** 4;
}
