import { evenly } from '../../models/potential.js';
import type { Survey } from '../measure/survey.js';

/** A level g(r) inside the core. */
interface Floor {
  /** The share of the positions that are false, g there, and the distance up to which it is level. */
  share: number;
  g: number;
  distance: number;
}

/** Each part of a floor needs this many pairs, and they may differ by this factor beyond their noise. */
const LEVEL = { pairs: 20, factor: 1.2 };

/**
 * False features fall anywhere, also inside real particles. If a share s of the positions is false, g(r) does not go to
 * zero in the core but levels off at 1 − (1 − s)². A soft core does that too, so this is evidence only beside a failed test.
 */
export function findFloor({ g, pairsBelow, distanceOf, inefficiency }: Survey): Floor | undefined {
  const top = distanceOf(Infinity);
  for (const r of evenly(Math.log(top / 1.25), Math.log(top / 30), 30).map(Math.exp)) {
    const [inner, middle, outer] = [g(0, 0.5 * r), g(0.5 * r, 0.75 * r), g(r, 1.25 * r)];
    const pairs = pairsBelow(0.5 * r) / inefficiency;
    if (pairs < LEVEL.pairs) return undefined;
    // A floor is level within 2.5 standard errors, lies well below 1, and ends in a clear rise.
    const level = Math.abs(Math.log(middle / inner)) < Math.log(LEVEL.factor) + 2.5 / Math.sqrt(pairs);
    if (level && outer > 1.5 * middle && inner < 0.7)
      return { share: 1 - Math.sqrt(1 - inner), g: inner, distance: 0.75 * r };
  }
  return undefined;
}
