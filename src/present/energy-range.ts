/** The most of a wall that a plot shows, in kT: few pairs climb higher. */
const HIGHEST = 10;

export interface Band {
  u: readonly number[];
  error?: readonly number[];
}

/** A range of u that holds the curves, from their wells to the top of their walls. */
export function wholeRange(curves: readonly Band[]): [number, number] {
  const edges = curves.flatMap(({ u, error }) =>
    u.flatMap((value, i) => [value - (error?.[i] ?? 0), value + (error?.[i] ?? 0)]),
  );
  const finite = edges.filter(Number.isFinite);
  const [low, high] = [Math.max(-HIGHEST, Math.min(0, ...finite)), Math.min(HIGHEST, Math.max(0, ...finite))];
  const pad = 0.06 * (high - low) || 0.1;
  return [low - pad, high + pad];
}

/** A range of u that shows the wells and tails beyond the walls; undefined if `wholeRange` already does. */
export function tailRange(curves: readonly Band[]): [number, number] | undefined {
  const lowest = Math.min(
    0,
    ...curves.flatMap(({ u, error }) => u.map((value, i) => (value < 0.5 ? value - (error?.[i] ?? 0) : 0))),
  );
  const high = Math.max(0.4, -1.2 * lowest);
  return high < wholeRange(curves)[1] / 2 ? [Math.min(1.25 * lowest, -0.25 * high), high] : undefined;
}

/** A range that holds zero and a term's curve with its band, but for where the band is far wider than the curve is high. */
export function termRange({ u, error }: Required<Band>): [number, number] {
  const typical = error.toSorted((a, b) => a - b)[error.length >> 1];
  const size = Math.max(3 * typical, ...u.map((value, i) => Math.abs(value) - 2 * error[i]));
  const [low, high] = wholeRange([{ u, error }]);
  return size > 0 ? [Math.max(low, -2 * size), Math.min(high, 2 * size)] : [low, high];
}
