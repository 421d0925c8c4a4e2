/** The order of names with numbers in them: frame2 comes before frame10. */
export function naturalOrder(a: string, b: string): number {
  const padded = (name: string) => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0'));
  const [p, q] = padded(a) === padded(b) ? [a, b] : [padded(a), padded(b)];
  return p < q ? -1 : Number(p > q);
}
