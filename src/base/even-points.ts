/** The fractional parts of the square roots of the first primes, no sum of whose whole multiples is whole. */
const STEPS = [2, 3, 5, 7, 11].map((prime) => Math.sqrt(prime) % 1);

/** Coordinate `axis`, of up to five, of point k of a sequence that fills the unit cube more evenly than chance does. */
export function evenPoint(k: number, axis: number): number {
  const turns = 0.5 + k * STEPS[axis];
  return turns - Math.floor(turns);
}
