/** Shares of the measured range that part it in five, more finely near the core. */
const PARTS = [0.02, 0.08, 0.18, 0.33, 0.55, 0.9];

/**
 * Five distances at which to quote u: the roundest in each part of the range, so that fits with nearly the same range
 * quote the same ones. On a steep wall, rounding r afterwards would move u by more than its error bar.
 */
export function quotedDistances(r: readonly number[]): number[] {
  const [first, last] = [r[0], r[r.length - 1]];
  const edges = PARTS.map((share) => first + share * (last - first));
  return edges.slice(1).map((to, k) => {
    const decade = 10 ** Math.floor(Math.log10(to - edges[k]));
    const multiples = [100, 50, 10, 5, 1].map((step) => Math.ceil(edges[k] / (step * decade)) * step * decade);
    return Number((multiples.find((distance) => distance < to) ?? edges[k]).toPrecision(12));
  });
}
