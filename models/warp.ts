/**
 * A map from distance to a coordinate x in [0, 1] whose even steps are fine near the core and coarse far out:
 * x = (1 + c/L) d/(d + c), with d = r − `first`, L = `last` − `first` and c = `knee`.
 */
export interface Warp {
  first: number;
  last: number;
  knee: number;
}

/** `ratio` is how many times longer the last step is than the first, and is above 1. */
export function warpOf(first: number, last: number, ratio: number): Warp {
  return { first, last, knee: (last - first) / (Math.sqrt(ratio) - 1) };
}

export function warpScale({ first, last, knee }: Warp): number {
  return 1 + knee / (last - first);
}

/** The distance at x. Beyond 0 and 1 it goes on in even steps. */
export function distanceAt(warp: Warp, x: number): number {
  const scale = warpScale(warp);
  if (x <= 0) return warp.first + (x * warp.knee) / scale;
  if (x >= 1) return warp.last + ((x - 1) * warp.knee * scale) / (scale - 1) ** 2;
  return warp.first + (warp.knee * x) / (scale - x);
}
