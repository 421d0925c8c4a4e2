/**
 * An image's width follows the particle's size, but also its height. The widths are taken for sizes only if they vary
 * much, and wider images keep further apart.
 */
import { median, rounded, sum } from '../base/numbers.js';
import { FIELD, type Scene } from './scene.js';
import type { Stamps } from './stamps.js';

/** The least relative spread of a pair's mean width, and the least slope of its closest distance against that width. */
const LEAST = { spread: 0.035, slope: 0.45, pairs: 600 };
/** The share of the nearest neighbours that are taken to be in contact. */
const TOUCHING = 0.1;

export interface Pair {
  distance: number;
  /** The mean of the two. */
  width: number;
}

/** Each particle with its nearest neighbour. */
export function pairsOf(scene: Scene, stamps: Stamps): Pair[] {
  const nearest = scene.nearest(2 * stamps.widest);
  const pairs: Pair[] = [];
  for (let i = 0; i < scene.count; i++) {
    const j = nearest[2 * i];
    if (j >= 0 && scene.get(i, FIELD.visible) + scene.get(j, FIELD.visible) > 1.9)
      pairs.push({ distance: nearest[2 * i + 1], width: (scene.widthOf(stamps, i) + scene.widthOf(stamps, j)) / 2 });
  }
  return pairs;
}

const contactOf = (values: number[]): number => Float64Array.from(values).sort()[Math.floor(TOUCHING * values.length)];

/** A particle's radius over the width of its image, if the widths are sizes. */
export function radiusPerWidth(pairs: Pair[]): number | undefined {
  if (pairs.length < LEAST.pairs) return undefined;
  const middle = median(pairs.map(({ width }) => width));
  if (median(pairs.map(({ width }) => Math.abs(width / middle - 1))) / 0.6745 < LEAST.spread) return undefined;
  const sorted = pairs.toSorted((a, b) => a.width - b.width);
  const third = Math.floor(pairs.length / 3);
  const [narrow, wide] = [sorted.slice(0, third), sorted.slice(-third)].map((group) => ({
    contact: contactOf(group.map(({ distance }) => distance)),
    width: sum(group.map(({ width }) => width)) / third,
  }));
  if (wide.contact - narrow.contact < LEAST.slope * (wide.width - narrow.width)) return undefined;
  // Particles that repel keep further apart than their size.
  return rounded(Math.min(1, contactOf(pairs.map(({ distance, width }) => distance / width))) / 2, 3);
}
