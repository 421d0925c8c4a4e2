/** Ten random bits choose one. */
const LEVELS = 1024;

/**
 * Equally likely values with the first five moments of a standard normal, which is all that a step of second order
 * needs: the quantiles p^λ − (1 − p)^λ of Tukey's distribution, with the λ that makes the kurtosis 3.
 */
export function normalLevels(): Float64Array {
  const levels = new Float64Array(LEVELS);
  const moment = (order: number): number => levels.reduce((sum, value) => sum + value ** order, 0) / LEVELS;
  // These bracket 0.14, at which the continuous distribution has that kurtosis.
  let [low, high] = [0.05, 0.25];
  for (let halving = 0; halving < 20; halving++) {
    const lambda = (low + high) / 2;
    for (let i = 0; i < LEVELS; i++) levels[i] = ((i + 0.5) / LEVELS) ** lambda - (1 - (i + 0.5) / LEVELS) ** lambda;
    if (moment(4) > 3 * moment(2) ** 2) low = lambda;
    else high = lambda;
  }
  const deviation = Math.sqrt(moment(2));
  return levels.map((value) => value / deviation);
}
