/** Planes that count through time, slices and channels like the digits of a number. */
import type { Place } from '../stack.js';

export type Axis = [name: 'frame' | 'slice' | 'channel' | 'series', size: number];

/** The place of the nth plane. The first axis runs fastest. */
export function placeOf(plane: number, axes: readonly Axis[]): Place {
  const place: Place = {};
  let rest = plane;
  for (const [name, size] of axes) {
    place[name] = (place[name] ?? 0) * size + (rest % size);
    rest = Math.floor(rest / size);
  }
  return place;
}

export const planeCount = (axes: readonly Axis[]): number => axes.reduce((product, [, size]) => product * size, 1);

/** A whole number above 0, or else 1. */
export function sizeOf(stated: unknown): number {
  return Number.isInteger(Number(stated)) && Number(stated) > 0 ? Number(stated) : 1;
}

export function jsonObject(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
