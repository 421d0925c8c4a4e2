/**
 * Five distances at which to quote u, closer together near the core. They are round numbers: on a steep wall,
 * rounding r afterwards would move u by more than its error bar.
 */
export function quotedDistances(r: readonly number[]): number[] {
  const range = r[r.length - 1] - r[0];
  const step = 10 ** Math.floor(Math.log10(range / 25));
  return [0.04, 0.12, 0.25, 0.45, 0.7].map((share) =>
    Number((Math.round((r[0] + share * range) / step) * step).toPrecision(12)),
  );
}
