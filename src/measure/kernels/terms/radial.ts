import type { Basis } from '../../../../models/basis.js';
import { intervalOf } from '../../../../models/table.js';

/** The kernel finds a distance's interval from a list of this many, even in r. */
const LOOKUP = 254;

/** A basis as `radial.as.ts` reads it: the reach, the lookup's scale and entries, and then each interval. */
export function packBasis({ knots, first, cubics }: Basis): number[] {
  const reach = knots[knots.length - 1];
  const lookup = Array.from({ length: LOOKUP }, (_, k) => intervalOf(knots, ((k - 0.5) * reach) / (LOOKUP - 1)));
  const pieces = first.flatMap((low, k) => [knots[k], knots[k + 1], low, 0, ...cubics.subarray(16 * k, 16 * k + 16)]);
  return [reach, (LOOKUP - 1) / reach, ...lookup, ...pieces];
}
