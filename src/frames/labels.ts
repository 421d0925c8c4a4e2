/** Frames as a pass sees them when types or radii count. */
import { InputError } from '../base/errors.js';
import { allocate, densityOf, type Frames } from './frames.js';

/** Two indices into `typeNames`, the lesser first. */
export type TypePair = [number, number];

/** One number for a pair of types, or −1 for any. */
export function pairCode(pair?: TypePair): number {
  return pair ? 65_536 * pair[0] + pair[1] : -1;
}

/** The share of the positions that has each type. */
export function typeShares({ types = new Uint16Array(), typeNames = [] }: Frames): number[] {
  const counts = new Uint32Array(typeNames.length);
  for (let position = 0; position < types.length; position++) counts[types[position]]++;
  return Array.from(counts, (count) => count / types.length);
}

/** Every pair of the types that occur, in order, with its share of all pairs. */
export function typePairs(shares: number[]): { types: TypePair; share: number }[] {
  const present = [...shares.keys()].filter((type) => shares[type] > 0);
  return present.flatMap((a, k) =>
    present.slice(k).map((b) => ({ types: [a, b] as TypePair, share: (a === b ? 1 : 2) * shares[a] * shares[b] })),
  );
}

/** A rarer type than this is surveyed as far as if it were this common. */
const RAREST = 0.01;

/** The same positions, of which only pairs of these types are neighbours. Their spacing is that of the rarer type. */
export function onlyPairs(frames: Frames, shares: number[], types: TypePair): Frames {
  const [a, b] = types.map((type) => shares[type]);
  const rarer = Math.max(Math.min(a, b), RAREST);
  return { ...frames, density: rarer * densityOf(frames), only: { types, rarer, share: (a === b ? 1 : 2) * a * b } };
}

/** The same positions, with every distance as it would be between two particles of the mean radius, or of their types' means. */
export function withGaps(frames: Frames, byType: boolean): Frames {
  const { radii } = frames;
  if (!radii) {
    throw new InputError(
      '--radii needs a radius or diameter for each position, not all equal. Name its column with --columns radius=NAME, or leave the option out.',
    );
  }
  const types = byType ? frames.types : undefined;
  const [sums, counts] = [0, 1].map(() => new Float64Array(frames.typeNames?.length ?? 1));
  for (let position = 0; position < radii.length; position++) {
    sums[types?.[position] ?? 0] += radii[position];
    counts[types?.[position] ?? 0]++;
  }
  const means = frames.meanRadii ?? Array.from(sums, (sum, type) => sum / counts[type] || 0);
  const surplus = allocate(Float32Array, radii.length);
  let largest = 0;
  for (let position = 0; position < radii.length; position++) {
    surplus[position] = radii[position] - means[types?.[position] ?? 0];
    largest = Math.max(largest, surplus[position]);
  }
  return { ...frames, gaps: { surplus, largest, means } };
}
