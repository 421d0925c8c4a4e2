/** At most about `most` multiples of 1, 2 or 5 times a power of ten, at least `finest` apart. */
export function ticksWithin([low, high]: readonly number[], most: number, finest = 0): number[] {
  const rough = Math.max((high - low) / Math.max(most, 1), finest);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}
