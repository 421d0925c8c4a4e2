/** Tail probabilities, good to about ten figures. */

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
 * The chance of a χ² at least this large, where its covariance was itself estimated from `blocks` samples: Hotelling's
 * T², which tends to the χ² distribution for many blocks.
 */
export function chiSquaredTail(chiSquared: number, degreesOfFreedom: number, blocks = 1e7): number {
  const spare = blocks - degreesOfFreedom;
  return varianceRatioTail((chiSquared * spare) / (blocks - 1), degreesOfFreedom, spare);
}

/** The chance of a χ² at least this large, where its scale was itself estimated with `scaleFreedom` degrees of freedom. */
export function varianceRatioTail(chiSquared: number, degreesOfFreedom: number, scaleFreedom: number): number {
  if (!(degreesOfFreedom > 0 && scaleFreedom > 0)) return 1;
  return incompleteBeta(scaleFreedom / (scaleFreedom + chiSquared), scaleFreedom / 2, degreesOfFreedom / 2);
}

/** The chance of at least `count` events where `mean` are expected. */
export function poissonTail(count: number, mean: number): number {
  return 1 - chiSquaredTail(2 * mean, 2 * count);
}

/** Student's 97.5% point over the normal one: by this an error from few blocks must grow to keep its coverage. */
export function studentFactor(degreesOfFreedom: number): number {
  const n = Math.max(1, degreesOfFreedom);
  return 1 + 1.2104 / n + 1.44 / n ** 2 + 1.304 / n ** 3 + 1.53 / n ** 4;
}
