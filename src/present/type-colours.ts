/** The names of colours, with any that a type is called after moved to the end, lest "red" be drawn in green. */
export function coloursFor<Colour extends string>(colours: readonly Colour[], typeNames: readonly string[]): Colour[] {
  const named = (colour: Colour): number => Number(typeNames.some((name) => name.toLowerCase().includes(colour)));
  return colours.toSorted((a, b) => named(a) - named(b));
}
